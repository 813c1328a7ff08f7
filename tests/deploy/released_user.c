/* A program of release 1.0, compiled against that release's header. It calls all its functions, and
 * prints what it finds as JSON. Never change it to suit a later library. */
#include <gemflow.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static gf_error error;

static void must(gf_status status)
{
    if (status == GF_OK)
        return;
    fprintf(stderr, "%s: %s\n", error.key, error.message);
    exit(1);
}

static gf_field number(double value)
{
    return (gf_field){.kind = GF_FIELD_NUMBER, .number = value};
}

static gf_file file_of(const char *text)
{
    return (gf_file){text, strlen(text), "a file"};
}

static void use_meshes_and_text(void)
{
    char line[200], *text;
    size_t length;
    must(gf_text_decode(file_of("a\r\n"), &text, &length, &error));
    free(text);
    must(gf_formula_check("x + t", "xt", &error));
    gf_mesh *read, *copy;
    must(gf_mesh_read(file_of("vertices\n3\n0 0\n1 0\n0 1\ncells\n1\n3 1 2 3\n"), 2, NULL, &read,
                      &error));
    const gf_mesh_view view = gf_mesh_describe(read);
    must(gf_mesh_create(&view.polygons, &copy, &error));
    printf("\"length\": %zu, \"area\": %g, \"method\": \"%s\", \"libraries\": %d, ", length,
           gf_mesh_describe(copy).area[0], gf_method_name(5),
           gf_libraries(line, sizeof line)[0] != 0);
    gf_mesh_destroy(read);
    gf_mesh_destroy(copy);
}

static gf_sim *start(const gf_case *problem)
{
    gf_sim *sim;
    must(gf_sim_create(problem, &sim, &error));
    must(gf_sim_start(sim, &error));
    return sim;
}

int main(void)
{
    printf("{");
    use_meshes_and_text();
    const gf_grid grid = {.type = GF_GRID_CARTESIAN, .nx = 2, .ny = 2, .size = {100, 100}};
    gf_mesh *coarse, *mesh;
    must(gf_mesh_generate(&grid, &coarse, &error));
    must(gf_mesh_refine(coarse, NULL, &mesh, &error));

    const gf_well_setting slug_ends = {.from = 25, .target = 8};
    const gf_well wells[] = {{"I", {10, 10}, 0, {.target = 10, .concentration = 1}, &slug_ends, 1},
                             {"P", {90, 90}, .setting = {.target = -5}}};
    const gf_boundary outlet = {"east", "right", .pressure = number(0)};
    const gf_probe probe = {"A", {40, 30}};
    const double porosity[] = {0.1, 0.2, 0.3, 0.2};
    gf_case problem = gf_case_defaults();
    problem.units = GF_UNITS_METRIC;
    problem.mesh = mesh;
    problem.porosity = (gf_field){.kind = GF_FIELD_VALUES, .values = porosity, .count = 4};
    problem.permeability.xx = (gf_field){.kind = GF_FIELD_FILE, .file = file_of("5 6 7 8")};
    problem.permeability.yy = (gf_field){.kind = GF_FIELD_FORMULA, .formula = "5 + x/50"};
    problem.retardation = number(1.5);
    problem.mobility_ratio = 2;
    problem.decay = 0.001;
    problem.longitudinal = 20;
    problem.transverse = 10;
    problem.wells = wells;
    problem.well_count = 2;
    problem.boundaries = &outlet;
    problem.boundary_count = 1;
    problem.probes = &probe;
    problem.probe_count = 1;
    problem.scheme.order = 1;
    problem.end = 100;
    printf("\"faults\": %zu, ", gf_case_check(&problem, &error, 1));
    printf("\"key\": \"%s\", \"chosen\": \"%s\", ", error.key, gf_case_method(&problem));
    problem.step = 10;

    gf_sim *first = start(&problem), *sim = start(&problem);
    void *checkpoint;
    size_t size;
    must(gf_sim_step(first, &error));
    must(gf_sim_save(first, &checkpoint, &size, &error));
    must(gf_sim_restore(sim, checkpoint, size, &error));
    while (!gf_sim_finished(sim))
        must(gf_sim_step(sim, &error));
    const gf_report *report = gf_sim_report(sim);
    double pressure[16];
    const bool found = gf_sim_values(sim, GF_PRESSURE, pressure);
    printf(
        "\"cells\": [%zu, %d], \"steps\": %d, \"numbers\": [%.17g, %.17g, %.17g, %.17g, %.17g]}\n",
        gf_grid_cells(&grid), gf_mesh_describe(gf_sim_mesh(sim)).polygons.cell_count, report->steps,
        report->recovery, report->wells[1].mass.out, report->boundaries[0].out,
        report->probes[0].concentration, found ? pressure[0] : 0);
    free(checkpoint);
    gf_sim_destroy(first);
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
    gf_mesh_destroy(coarse);
    return 0;
}
