/* The Raviart-Thomas matrix against its definition. */
#include "engine/elements/mixed.h"
#include "tests/support/assertions.h"

/* The velocity that has a unit flux out of side i, and none through the others. */
static gf_point basis(const gf_mesh *mesh, int i, gf_point at)
{
    const int count = mesh->corners;
    const gf_point from = gf_minus(at, gf_corner_point(mesh, (i + 2) % count));
    if (count == 3)
        return gf_times(0.5 / mesh->area[0], from);
    const gf_point across = gf_minus(gf_corner_point(mesh, i), gf_corner_point(mesh, (i + 3) % 4));
    return gf_times(gf_dot(from, across) / gf_dot(across, across) / mesh->area[0], across);
}

/* The middles of each fan triangle's sides integrate a quadratic exactly. */
static double mass(const gf_mesh *mesh, gf_tensor inverse, int i, int j)
{
    double sum = 0;
    for (int k = 0; k < mesh->corners; k++) {
        const gf_point p[] = {mesh->centroid[0], gf_corner_point(mesh, k),
                              gf_corner_point(mesh, (k + 1) % mesh->corners)};
        const double weight = gf_cross(gf_minus(p[1], p[0]), gf_minus(p[2], p[0])) / 6;
        for (int m = 0; m < 3; m++) {
            const gf_point at = gf_times(0.5, gf_plus(p[m], p[(m + 1) % 3]));
            sum +=
                weight * gf_dot(basis(mesh, i, at), gf_tensor_times(inverse, basis(mesh, j, at)));
        }
    }
    return sum;
}

static void the_matrix_is_the_inverse_of_the_mass_matrix(void **state)
{
    (void)state;
    const gf_point corners[] = {{0, 0}, {8, 6}, {6.2, 8.4}, {-1.8, 2.4}};
    const gf_tensor tensor = {3, 1, 2}, inverse = {0.4, -0.2, 0.6};
    for (int count = 3; count <= 4; count++) {
        const gf_polygons cell = {count, 1, corners, (int[]){0, count}, (int[]){0, 1, 2, 3}};
        gf_mesh *mesh;
        gf_error error;
        assert_succeeds(gf_mesh_create(&cell, &mesh, &error), &error);
        assert_int_equal(gf_first_other_shape(mesh), -1);
        gf_side sides[4];
        double w[10];
        gf_mixed_fluxes(mesh, 0, tensor, sides, w);
        for (int k = 0; k < count * count; k++) {
            const int i = k / count;
            double product = 0, row = 0;
            for (int m = 0; m < count; m++) {
                const double entry = w[i > m ? i * (i + 1) / 2 + m : m * (m + 1) / 2 + i];
                product += entry * mass(mesh, inverse, m, k % count);
                row += entry;
            }
            assert_within(product, i == k % count, 1e-13);
            assert_within(sides[i].sum, row, 1e-13);
        }
        gf_mesh_destroy(mesh);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_matrix_is_the_inverse_of_the_mass_matrix)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
