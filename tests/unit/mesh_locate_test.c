/* Finding the cells at a point. */
#include "tests/support/mesh_checks.h"
#include "tests/support/meshes.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static gf_pool pool;

static gf_location locate(const gf_mesh *mesh, gf_point at)
{
    gf_location location;
    gf_error error;
    assert_int_equal(gf_mesh_locate(&pool, mesh, &at, 1, &location, &error), GF_OK);
    return location;
}

static void shares_follow_the_angles_on_a_turned_map(void **state)
{
    (void)state;
    /* On 2 by 2 squares, each cut into an upper and a lower triangle; in sixteenths. */
    static const struct {
        gf_point at;
        double shares[8];
    } cases[] = {
        {{0.7, 0.2}, {0, 16}},
        {{0.5, 0.5}, {8, 8}},
        {{0.5, 0}, {0, 16}},
        {{0, 0}, {8, 8}},
        {{2, 0}, {0, 0, 0, 16}},
        {{1, 0}, {0, 8, 4, 4}},
        {{1, 1}, {2, 2, 4, 0, 0, 4, 2, 2}},
        {{1 + 1e-7, 1}, {2, 2, 4, 0, 0, 4, 2, 2}},
        {{2 + 5e-6, -5e-6}, {0, 0, 0, 16}},
        {{0.5, 0.4999}, {0, 16}},
        {{0.5, -1e-4}, {0}},
        {{NAN, 1}, {0}},
    };
    gf_mesh *grid = test_grid(GF_GRID_TRIANGULAR, 2, 2, 2, 2);
    for (int turn = 0; turn < 24; turn++) {
        const double angle = turn * GF_PI / 12;
        const gf_point shift = {turn % 2 ? 5e5 : 0, turn % 2 ? 6e6 : 0};
        gf_mesh *mesh = test_moved_mesh(grid, angle, shift);
        for (size_t k = 0; k < GF_COUNT(cases); k++) {
            gf_location found = locate(mesh, test_moved_point(cases[k].at, angle, shift));
            double shares[8] = {0};
            for (int n = 0; n < found.count; n++)
                shares[found.cells[n]] += 16 * found.shares[n];
            for (int cell = 0; cell < 8; cell++)
                if (!(fabs(shares[cell] - cases[k].shares[cell]) < 1e-7))
                    fail_msg("case %zu, turn %d: cell %d has %g", k, turn, cell, shares[cell]);
            gf_pool_free(&pool);
        }
        gf_mesh_destroy(mesh);
    }
    gf_mesh_destroy(grid);
}

static void finds_every_cell_edge_and_vertex_of_a_random_mesh(void **state)
{
    (void)state;
    gf_mesh *mesh = test_random_mesh(5, 12, 1000);
    for (int cell = 0; cell < mesh->cells; cell++) {
        gf_location found = locate(mesh, mesh->centre[cell]);
        assert_true(found.count == 1 && found.cells[0] == cell);
        gf_pool_free(&pool);
    }
    for (int e = 0; e < mesh->edges; e++) {
        gf_location found = locate(mesh, gf_edge_midpoint(mesh, e));
        assert_int_equal(found.count, mesh->edge[e].cell[1] < 0 ? 1 : 2);
        assert_memory_equal(found.cells, mesh->edge[e].cell, (size_t)found.count * sizeof(int));
        gf_pool_free(&pool);
    }
    for (int v = 0; v < mesh->vertices; v++) {
        gf_location found = locate(mesh, mesh->vertex[v]);
        assert_int_equal(found.count, mesh->vertex_start[v + 1] - mesh->vertex_start[v]);
        gf_pool_free(&pool);
    }
    gf_mesh_destroy(mesh);
}

static void a_reflex_corner_holds_three_quarters(void **state)
{
    (void)state;
    const gf_point vertices[] = {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {2, 2}};
    const gf_polygons polygons = {7, 2, vertices, (int[]){0, 6, 10},
                                  (int[]){0, 1, 2, 3, 4, 5, 3, 2, 6, 4}};
    gf_mesh *mesh = NULL;
    gf_error error;
    assert_int_equal(gf_mesh_create(&polygons, &mesh, &error), GF_OK);
    gf_location found = locate(mesh, (gf_point){1, 1});
    assert_true(found.count == 2 && found.cells[0] == 0 && fabs(found.shares[0] - 0.75) < 1e-15);
    gf_pool_free(&pool);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_follow_the_angles_on_a_turned_map),
        cmocka_unit_test(finds_every_cell_edge_and_vertex_of_a_random_mesh),
        cmocka_unit_test(a_reflex_corner_holds_three_quarters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
