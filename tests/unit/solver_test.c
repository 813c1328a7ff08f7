/* The sparse solver, against the residual of systems that are assembled here. */
#include "engine/linear/solver.h"
#include "engine/mesh/mesh.h"
#include "tests/support/simulations.h"

#include <stdlib.h>
#include <string.h>

typedef struct random_system {
    const gf_mesh *mesh;
    int negative_cell; /* or -1 */
} random_system;

static int side_count(const gf_mesh *mesh, int cell)
{
    return mesh->cell_start[cell + 1] - mesh->cell_start[cell];
}

/* Symmetric, and dominated by its diagonal. */
static double entry(const random_system *system, int cell, int i, int j)
{
    uint64_t seed = (uint64_t)cell * 1000003U + (uint64_t)(i * j + 1031 * (i + j));
    if (i != j)
        return 2 * test_random(&seed) - 1;
    return cell == system->negative_cell ? -100 : side_count(system->mesh, cell);
}

static void write_matrix(void *context, int cell, double *matrix)
{
    const random_system *system = context;
    for (int i = 0; i < side_count(system->mesh, cell); i++)
        for (int j = 0; j <= i; j++)
            *matrix++ = entry(system, cell, i, j);
}

/* Solves for the right-hand side of x = sin(edge). The caller frees the solution. */
static double *solve(const gf_mesh *mesh, int threads)
{
    random_system system = {mesh, -1};
    gf_error error;
    gf_solver *solver;
    gf_pool pool = {0};
    gf_volumes *volumes = gf_volumes_of_mesh(&pool, mesh, 1);
    assert_succeeds(gf_solver_create(&pool, volumes, threads, &solver, &error), &error);
    assert_succeeds(gf_solver_factorise(solver, write_matrix, &system, &error), &error);
    const gf_solver_vector vector = gf_solver_get_vector(solver);
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int *edges = mesh->corner_edge + mesh->cell_start[cell];
        for (int i = 0; i < side_count(mesh, cell); i++)
            for (int j = 0; j < side_count(mesh, cell); j++)
                vector.values[vector.row[edges[i]]] += entry(&system, cell, i, j) * sin(edges[j]);
    }
    assert_succeeds(gf_solver_solve(solver, &error), &error);
    double *x;
    assert_true(GF_NEW(x, mesh->edges));
    for (int e = 0; e < mesh->edges; e++)
        x[e] = vector.values[vector.row[e]];
    gf_pool_free(&pool);
    return x;
}

static void check_and_destroy(gf_mesh *mesh)
{
    double *x = solve(mesh, 1), *threaded = solve(mesh, 3);
    for (int e = 0; e < mesh->edges; e++)
        assert_within(x[e], sin(e), 1e-13);
    assert_memory_equal(x, threaded, (size_t)mesh->edges * sizeof *x);
    free(x);
    free(threaded);
    gf_mesh_destroy(mesh);
}

static void solves_on_grids_of_every_type_and_shape(void **state)
{
    (void)state;
    const int sizes[][2] = {{1, 1}, {2, 1}, {900, 1}, {3, 200}, {17, 17}, {45, 38}};
    for (int type = GF_GRID_CARTESIAN; type <= GF_GRID_TRIANGULAR; type++)
        for (size_t i = 0; i < GF_COUNT(sizes); i++)
            check_and_destroy(test_grid((gf_grid_type)type, sizes[i][0], sizes[i][1], 3, 1));
}

static void solves_on_random_polygons_in_any_order(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        gf_mesh *mesh = test_random_mesh(seed, 10 * (int)seed, 1);
        check_and_destroy(test_renumbered_mesh(mesh, seed, NULL));
        check_and_destroy(mesh);
    }
}

static void solves_on_a_mesh_in_many_parts(void **state)
{
    (void)state;
    gf_mesh *whole = test_grid(GF_GRID_CARTESIAN, 50, 50, 1, 1), *holed;
    bool keep[2500];
    uint64_t seed = 5;
    for (int cell = 0; cell < 2500; cell++)
        keep[cell] = test_random(&seed) < 0.55;
    gf_error error;
    assert_succeeds(gf_mesh_subset(whole, keep, &holed, &error), &error);
    assert_true(holed->parts > 20);
    check_and_destroy(holed);
    gf_mesh_destroy(whole);
}

/* Every cell in turn, so that the bad pivot falls within patches and between them. */
static void refuses_an_indefinite_matrix(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 300, 1, 300, 1);
    gf_error error;
    gf_solver *solver;
    gf_pool pool = {0};
    gf_volumes *volumes = gf_volumes_of_mesh(&pool, mesh, 1);
    assert_succeeds(gf_solver_create(&pool, volumes, 1, &solver, &error), &error);
    for (int cell = 0; cell < mesh->cells; cell++) {
        random_system system = {mesh, cell};
        assert_int_equal(gf_solver_factorise(solver, write_matrix, &system, &error), GF_NUMERICAL);
        assert_non_null(strstr(error.message, "singular"));
    }
    gf_pool_free(&pool);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_on_grids_of_every_type_and_shape),
        cmocka_unit_test(solves_on_random_polygons_in_any_order),
        cmocka_unit_test(solves_on_a_mesh_in_many_parts),
        cmocka_unit_test(refuses_an_indefinite_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
