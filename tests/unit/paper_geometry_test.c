/* Tracking, intersection and the tracked volumes, on flows that the tests prescribe. */
#include "engine/schemes/paper/remap.h"
#include "tests/support/simulations.h"

#include <stdlib.h>

typedef struct bench {
    gf_scenario input;
    gf_mesh *mesh;
    gf_pool pool;
    gf_problem problem;
    gf_solute solute;
    gf_flow flow;
    gf_remap remap;
    double *ones;
} bench;

static bench *make_bench(gf_mesh *mesh, double (*porosity)(gf_point))
{
    bench *b = calloc(1, sizeof *b);
    gf_error error;
    assert_non_null(b);
    b->mesh = mesh;
    b->problem = (gf_problem){.pool = &b->pool, .input = &b->input, .mesh = mesh, .threads = 1};
    b->solute.problem = &b->problem;
    assert_true(GF_NEW(b->solute.capacity, mesh->cells) && GF_NEW(b->ones, mesh->cells) &&
                GF_NEW(b->flow.flux, mesh->edges) && GF_NEW(b->flow.injection, mesh->cells) &&
                GF_NEW(b->flow.production, mesh->cells));
    for (int cell = 0; cell < mesh->cells; cell++) {
        b->solute.capacity[cell] = porosity(mesh->centroid[cell]) * mesh->area[cell];
        b->ones[cell] = 1;
    }
    assert_int_equal(gf_remap_create(&b->remap, &b->solute, &error), GF_OK);
    return b;
}

static void free_bench(bench *b)
{
    gf_pool_free(&b->pool);
    free(b->solute.capacity);
    free(b->ones);
    free(b->flow.flux);
    free(b->flow.injection);
    free(b->flow.production);
    gf_mesh_destroy(b->mesh);
    free(b);
}

static double half(gf_point at)
{
    (void)at;
    return 0.5;
}

static double banded(gf_point at)
{
    return at.x < 0.5 ? 0.1 : 0.4;
}

/* u = drift + spread x */
static void set_linear_flow(bench *b, gf_point drift, double spread)
{
    for (int e = 0; e < b->mesh->edges; e++) {
        const gf_point u = gf_plus(drift, gf_times(spread, gf_edge_midpoint(b->mesh, e)));
        b->flow.flux[e] = gf_dot(u, gf_edge_normal(b->mesh, e));
    }
    gf_rt_update(&b->remap.rt, b->flow.flux);
}

/* A stream function with a random value at each vertex, and 0 on the boundary: full of saddles and
 * closed streamlines. With few `levels` it also has streamlines along edges, and cells at rest. */
static void set_rough_flow(bench *b, uint64_t seed, int levels)
{
    const gf_mesh *mesh = b->mesh;
    double *psi = calloc((size_t)mesh->vertices, sizeof *psi);
    assert_non_null(psi);
    for (int v = 0; v < mesh->vertices; v++)
        psi[v] = floor(levels * test_random(&seed)) / levels;
    for (int i = 0; i < mesh->boundary_edges; i++)
        psi[mesh->edge[mesh->boundary_edge[i]].vertex[0]] = 0;
    for (int e = 0; e < mesh->edges; e++)
        b->flow.flux[e] = psi[mesh->edge[e].vertex[1]] - psi[mesh->edge[e].vertex[0]];
    gf_rt_update(&b->remap.rt, b->flow.flux);
    free(psi);
}

/* A unit square with a hole and a notch. */
static gf_mesh *holed_mesh(void)
{
    gf_mesh *whole = test_grid(GF_GRID_CARTESIAN, 8, 8, 1, 1), *mesh = NULL;
    bool keep[64];
    gf_error error;
    for (int cell = 0; cell < 64; cell++) {
        const int i = cell % 8, j = cell / 8;
        keep[cell] = !(i >= 2 && i < 4 && j >= 2 && j < 4) && !(i >= 6 && j >= 5);
    }
    assert_int_equal(gf_mesh_subset(whole, keep, &mesh, &error), GF_OK);
    gf_mesh_destroy(whole);
    return mesh;
}

/* ---- Tracking ---- */

static void linear_flows_are_tracked_exactly_on_any_mesh(void **state)
{
    (void)state;
    const gf_point drift = {0.3, -0.2};
    const double spreads[] = {0, 0.7, -1.5}, durations[] = {0.2, -0.15};
    bench *b = make_bench(test_random_mesh(1, 8, 1), half);
    int inside = 0;
    for (size_t k = 0; k < GF_COUNT(spreads) * GF_COUNT(durations); k++) {
        const double spread = spreads[k / 2], t = durations[k % 2], rate = spread / 0.5;
        set_linear_flow(b, drift, spread);
        for (int e = 0; e < b->mesh->edges; e++)
            for (int half_way = 0; half_way < 2; half_way++) {
                const gf_point from = half_way ? gf_edge_midpoint(b->mesh, e)
                                               : b->mesh->vertex[b->mesh->edge[e].vertex[0]];
                const gf_point speed = gf_times(2, gf_plus(drift, gf_times(spread, from)));
                const gf_point to =
                    gf_plus(from, gf_times(rate == 0 ? t : expm1(rate * t) / rate, speed));
                if (gf_min(to.x, to.y) < 1e-6 || gf_max(to.x, to.y) > 1 - 1e-6)
                    continue;
                const gf_foot foot = gf_track(
                    &b->remap.rt, gf_particle_on_edge(b->mesh, e, 0.5 * half_way), t, NULL);
                assert_within(gf_length(gf_minus(foot.at, to)), 0, 1e-12);
                assert_within(foot.expansion, 2 * rate * t, 1e-12);
                inside++;
            }
    }
    assert_true(inside > 1000);
    free_bench(b);
}

static void a_point_stops_where_it_leaves(void **state)
{
    (void)state;
    bench *b = make_bench(test_grid(GF_GRID_CARTESIAN, 4, 4, 1, 1), banded);
    gf_path path = {0};
    set_linear_flow(b, (gf_point){1, 0}, 0);
    const gf_foot foot = gf_track(&b->remap.rt, gf_particle_at_centre(b->mesh, 4), 10, &path);
    assert_within(foot.at.x, 1, 1e-15);
    assert_within(foot.at.y, 0.375, 1e-15);
    assert_int_equal(b->mesh->edge[b->mesh->boundary_edge[foot.exit]].cell[0], 7);
    assert_within(path.leg[path.count - 1].time, 0.375 * 0.1 + 0.5 * 0.4, 1e-13);
    free(path.leg);
    free_bench(b);
}

static void tracks_end_inside_closed_domains_in_rough_flows(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 6; seed++) {
        bench *b = make_bench(seed % 3 ? test_random_mesh(seed, 6, 1) : holed_mesh(), banded);
        set_rough_flow(b, seed, seed % 2 ? 2 : 1000000);
        for (int e = 0; e < b->mesh->edges; e++)
            for (int i = 0; i <= 2; i++) {
                const gf_foot foot =
                    gf_track(&b->remap.rt, gf_particle_on_edge(b->mesh, e, i / 2.0),
                             e % 2 ? 0.3 : -0.3, NULL);
                assert_int_equal(foot.exit, -1);
                assert_within(foot.at.x, 0.5, 0.5 + 1e-14);
                assert_within(foot.at.y, 0.5, 0.5 + 1e-14);
            }
        free_bench(b);
    }
}

static void a_strong_sink_takes_points_to_its_middle(void **state)
{
    (void)state;
    bench *b = make_bench(test_grid(GF_GRID_HEXAGONAL, 5, 5, 1, 1), half);
    set_linear_flow(b, (gf_point){4e3, 3e3}, -1e4);
    for (int cell = 0; cell < b->mesh->cells; cell++) {
        const gf_foot foot = gf_track(&b->remap.rt, gf_particle_at_centre(b->mesh, cell), 1, NULL);
        assert_within(gf_length(gf_minus(foot.at, (gf_point){0.4, 0.3})), 0, 1e-12);
    }
    free_bench(b);
}

/* ---- Intersection ---- */

static void add_up(void *context, int cell, double pore_volume)
{
    (void)cell;
    *(double *)context += pore_volume;
}

static double pore_volume_in(const bench *b, const gf_point *corners, size_t count)
{
    gf_points polygon = {0};
    double total = 0;
    for (size_t i = 0; i < count; i++)
        gf_points_add(&polygon, corners[i]);
    gf_overlaps_find(&b->remap.overlaps, &polygon, 0, add_up, &total);
    free(polygon.point);
    return total;
}

static void a_star_keeps_its_area_over_cells_of_any_shape(void **state)
{
    (void)state;
    bench *b = make_bench(test_random_mesh(2, 9, 1), half);
    gf_point star[200];
    for (int count = 10; count <= 200; count += 190) {
        const double turn = 2 * GF_PI / count;
        for (int i = 0; i < count; i++) {
            const double radius = i % 2 ? 0.1 : 0.45;
            star[i] = (gf_point){0.5 + radius * cos(i * turn), 0.5 + radius * sin(i * turn)};
        }
        const double area = count * 0.5 * 0.1 * 0.45 * sin(turn);
        assert_within(pore_volume_in(b, star, (size_t)count), 0.5 * area, 1e-13);
    }
    free_bench(b);
}

static void volumes_follow_porosity_holes_and_winding(void **state)
{
    (void)state;
    bench *b = make_bench(holed_mesh(), banded);
    const gf_point over_hole[] = {{0.2, 0.2}, {0.6, 0.2}, {0.6, 0.6}, {0.2, 0.6}};
    const gf_point clockwise[] = {{0.6, 0.1}, {0.6, 0.2}, {0.9, 0.2}, {0.9, 0.1}};
    const gf_point bow_tie[] = {{0.3, 0.6}, {0.7, 0.9}, {0.7, 0.6}, {0.3, 0.9}};
    const gf_point in_notch[] = {{0.8, 0.7}, {1.5, 0.7}, {0.8, 1.5}};
    assert_within(pore_volume_in(b, over_hole, 4), 0.1 * (0.12 - 0.0625) + 0.4 * 0.04, 1e-15);
    assert_within(pore_volume_in(b, clockwise, 4), -0.4 * 0.03, 1e-15);
    assert_within(pore_volume_in(b, bow_tie, 4), (0.1 - 0.4) * 0.03, 1e-15);
    assert_within(pore_volume_in(b, in_notch, 3), 0, 0);
    free_bench(b);
}

/* ---- Tracked cells ---- */

static void assert_covered_once(const bench *b, bool backward)
{
    double *cover = calloc((size_t)gf_origin_count(b->mesh), sizeof *cover);
    assert_non_null(cover);
    for (size_t i = 0; i < b->remap.parcels.count; i++) {
        const gf_parcel parcel = b->remap.parcels.item[i];
        assert_true(parcel.volume > 0);
        cover[backward ? parcel.from : parcel.to] += parcel.volume;
    }
    for (int cell = 0; cell < b->mesh->cells; cell++)
        assert_within(cover[cell] / b->solute.capacity[cell], 1, 1e-11);
    free(cover);
}

/* Or memory would grow with the rays, and with their laps of an eddy. */
static void the_rays_of_an_edge_share_their_parcels(void **state)
{
    (void)state;
    gf_error error;
    bench *b = make_bench(test_grid(GF_GRID_CARTESIAN, 3, 1, 3, 1), half);
    set_linear_flow(b, (gf_point){1, 0}, 0);
    assert_int_equal(gf_remap_combined(&b->remap, &b->flow, 100, b->ones, &error), GF_OK);
    const gf_parcels *parcels = &b->remap.parcels;
    assert_int_equal(parcels->count,
                     3 + 3 + 1); /* into each cell, out of each, and right through */
    for (size_t i = 0; i < parcels->count; i++) {
        const gf_parcel parcel = parcels->item[i];
        assert_within(parcel.volume, parcel.from >= 3 && parcel.to >= 3 ? 98.5 : 0.5, 1e-11);
    }
    free_bench(b);
}

static void polygons_cover_the_domain_once_however_they_fold(void **state)
{
    (void)state;
    gf_error error;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        bench *b = make_bench(seed % 2 ? test_random_mesh(seed, 5, 1) : holed_mesh(), banded);
        if (seed <= 6)
            set_rough_flow(b, seed, seed % 3 ? 1000000 : 2);
        else
            set_linear_flow(b, (gf_point){3, 2}, 4);
        assert_int_equal(gf_remap_combined(&b->remap, &b->flow, 0.01, b->ones, &error), GF_OK);
        assert_covered_once(b, true);
        assert_int_equal(gf_remap_mmoc(&b->remap, &b->flow, 0.01, &error), GF_OK);
        assert_covered_once(b, false);
        free_bench(b);
    }
}

static void the_regularity_rule_gives_the_papers_counts(void **state)
{
    (void)state;
    const struct {
        const char *mesh;
        int points;
    } cases[] = {{"mesh2_3.typ2", 1}, {"hexa1_2.typ2", 3}, {"mesh4_1.typ2", 6}};
    for (size_t i = 0; i < GF_COUNT(cases); i++) {
        bench *b = make_bench(test_shared_mesh(cases[i].mesh, 1000), half);
        assert_int_equal(gf_outlines_points(b->remap.outlines), cases[i].points);
        free_bench(b);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_flows_are_tracked_exactly_on_any_mesh),
        cmocka_unit_test(a_point_stops_where_it_leaves),
        cmocka_unit_test(tracks_end_inside_closed_domains_in_rough_flows),
        cmocka_unit_test(a_strong_sink_takes_points_to_its_middle),
        cmocka_unit_test(a_star_keeps_its_area_over_cells_of_any_shape),
        cmocka_unit_test(volumes_follow_porosity_holes_and_winding),
        cmocka_unit_test(the_rays_of_an_edge_share_their_parcels),
        cmocka_unit_test(polygons_cover_the_domain_once_however_they_fold),
        cmocka_unit_test(the_regularity_rule_gives_the_papers_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
