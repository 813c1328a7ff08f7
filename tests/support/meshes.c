#include "tests/support/meshes.h"

#include "engine/mesh/draft.h"
#include "tests/support/mesh_checks.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static gf_mesh *made(gf_status status, gf_mesh *mesh, const gf_error *error)
{
    if (status != GF_OK)
        fail_msg("no mesh: %s", error->message);
    return mesh;
}

static gf_mesh *built(gf_draft *draft)
{
    gf_mesh *mesh = NULL;
    gf_error error;
    const gf_status status = gf_draft_build(draft, &mesh, &error);
    return made(status, mesh, &error);
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
double test_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return (double)((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
}

gf_mesh *test_grid(gf_grid_type type, int nx, int ny, double width, double height)
{
    const gf_grid grid = {.type = type, .nx = nx, .ny = ny, .size = {width, height}};
    gf_mesh *mesh = NULL;
    gf_error error;
    const gf_status status = gf_mesh_generate(&grid, &mesh, &error);
    return made(status, mesh, &error);
}

static int add_between(gf_draft *draft, int a, int b, double share)
{
    const gf_point from = draft->vertex[a], way = gf_minus(draft->vertex[b], from);
    gf_draft_vertex(draft, gf_plus(from, gf_times(share, way)));
    return draft->vertices - 1;
}

/* `middle` remembers the vertex on each of the four sides, for the neighbour; 0 is none yet. */
static void add_quarters(gf_draft *draft, const int quad[4], int *const middle[4])
{
    for (int k = 0; k < 4; k++)
        if (*middle[k] == 0)
            *middle[k] = add_between(draft, quad[k], quad[(k + 1) % 4], 0.5);
    const int hub = add_between(draft, *middle[0], *middle[2], 0.5);
    for (int k = 0; k < 4; k++)
        gf_draft_cell(draft, (int[]){quad[k], *middle[k], hub, *middle[(k + 3) % 4]}, 4);
}

static void add_halves(gf_draft *draft, const int quad[4], bool dart)
{
    const int count = dart ? 4 : 3;
    int bend = 0;
    if (dart)
        bend = add_between(draft, add_between(draft, quad[0], quad[2], 0.5), quad[1], 0.55);
    gf_draft_cell(draft, (int[]){quad[0], quad[1], quad[2], bend}, count);
    gf_draft_cell(draft, (int[]){quad[2], quad[3], quad[0], bend}, count);
}

gf_mesh *test_random_mesh(uint64_t seed, int n, double size)
{
    gf_draft draft = {0};
    for (int j = 0; j <= n; j++)
        for (int i = 0; i <= n; i++) {
            const double x = i + (i % n == 0 ? 0 : 0.44 * (test_random(&seed) - 0.5));
            const double y = j + (j % n == 0 ? 0 : 0.44 * (test_random(&seed) - 0.5));
            gf_draft_vertex(&draft, (gf_point){x / n * size, y / n * size});
        }
    struct {
        int across, up;
    } *middles = NULL;
    assert_true(GF_NEW(middles, draft.vertices));
    for (int k = 0; middles && draft.vertex && k < n * n; k++) {
        const int low = k + k / n, high = low + n + 1;
        const int quad[5] = {low, low + 1, high + 1, high, low};
        const double kind = test_random(&seed);
        if (kind < 0.12)
            add_quarters(&draft, quad,
                         (int *[]){&middles[low].across, &middles[low + 1].up,
                                   &middles[high].across, &middles[low].up});
        else if (kind < 0.45)
            add_halves(&draft, quad + (test_random(&seed) < 0.5), kind < 0.27);
        else
            gf_draft_cell(&draft, quad, 4);
    }
    free(middles);
    return built(&draft);
}

gf_file test_load_file(const char *path)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return (gf_file){0};
    assert_int_equal(fseek(stream, 0, SEEK_END), 0);
    const size_t size = (size_t)ftell(stream);
    char *data = gf_allocate(size + 1, 1);
    assert_int_equal(fseek(stream, 0, SEEK_SET), 0);
    assert_int_equal(fread(data, 1, size, stream), size);
    (void)fclose(stream);
    return (gf_file){data, size, NULL};
}

gf_file test_shared_file(const char *name)
{
    const char *folder = getenv("GEMFLOW_TEST_DATA");
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s", folder ? folder : "", name);
    gf_file file = folder ? test_load_file(path) : (gf_file){0};
    if (!file.data) {
        print_message("skipped: needs %s in the folder that GEMFLOW_TEST_DATA names\n", name);
        skip();
    }
    file.name = name;
    return file;
}

gf_mesh *test_shared_mesh(const char *name, double scale)
{
    char path[256];
    (void)snprintf(path, sizeof path, "meshes/%s", name);
    const gf_file file = test_shared_file(path);
    gf_mesh *mesh = NULL;
    gf_error error;
    const gf_status status = gf_mesh_read(file, scale, NULL, &mesh, &error);
    free((void *)file.data);
    return made(status, mesh, &error);
}

gf_point test_moved_point(gf_point at, double angle, gf_point shift)
{
    return gf_plus(shift, (gf_point){cos(angle) * at.x - sin(angle) * at.y,
                                     sin(angle) * at.x + cos(angle) * at.y});
}

gf_mesh *test_moved_mesh(const gf_mesh *mesh, double angle, gf_point shift)
{
    gf_draft draft = {0};
    for (int v = 0; v < mesh->vertices; v++)
        gf_draft_vertex(&draft,
                        test_moved_point(gf_plus(mesh->origin, mesh->vertex[v]), angle, shift));
    for (int cell = 0; cell < mesh->cells; cell++)
        gf_draft_cell(&draft, mesh->corner_vertex + mesh->cell_start[cell],
                      mesh->cell_start[cell + 1] - mesh->cell_start[cell]);
    return built(&draft);
}

static int *shuffled(int count, uint64_t *seed)
{
    int *order = gf_allocate((size_t)count, sizeof *order);
    assert_non_null(order);
    for (int k = 0; k < count; k++) {
        const int other = (int)(test_random(seed) * (k + 1));
        order[k] = order[other];
        order[other] = k;
    }
    return order;
}

gf_mesh *test_renumbered_mesh(const gf_mesh *mesh, uint64_t seed, int *order)
{
    gf_draft draft = {0};
    int *number = shuffled(mesh->vertices, &seed), *cells = shuffled(mesh->cells, &seed);
    for (int v = 0; v < mesh->vertices; v++)
        gf_draft_vertex(&draft, mesh->origin);
    for (int v = 0; v < mesh->vertices; v++)
        draft.vertex[number[v]] = gf_plus(mesh->origin, mesh->vertex[v]);
    for (int k = 0; k < mesh->cells; k++) {
        const int first = mesh->cell_start[cells[k]];
        const int count = mesh->cell_start[cells[k] + 1] - first;
        const int offset = (int)(test_random(&seed) * count);
        const int stride = test_random(&seed) < 0.5 ? 1 : count - 1;
        for (int j = 0; j < count; j++)
            gf_draft_corner(&draft,
                            number[mesh->corner_vertex[first + (offset + j * stride) % count]]);
        gf_draft_close_cell(&draft, 0);
        if (order)
            order[k] = cells[k];
    }
    free(cells);
    free(number);
    return built(&draft);
}

void test_expect_mesh(const gf_mesh *mesh, double area, double boundary)
{
    const char *fault = test_mesh_fault(mesh);
    if (fault)
        fail_msg("%s", fault);
    if (!(fabs(test_mesh_area(mesh) - area) <= 1e-9 * area))
        fail_msg("the area is %.12g, not %.12g", test_mesh_area(mesh), area);
    if (!(fabs(test_boundary_length(mesh) - boundary) <= 1e-9 * boundary))
        fail_msg("the boundary is %.12g long, not %.12g", test_boundary_length(mesh), boundary);
}

void test_expect_refusal(gf_status status, const gf_error *error, const char *words)
{
    if (status == GF_OK)
        fail_msg("accepted, but expected \"%s\"", words);
    assert_int_equal(status, GF_BAD_INPUT);
    if (!strstr(error->message, words))
        fail_msg("\"%s\" lacks \"%s\"", error->message, words);
}
