#include "tests/support/field_trial.h"

#include <stdio.h>

#define HEADER "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n"

static const char usual[] = "11 12 13 21 22 23";

static const field_trial *grid(const char *text)
{
    return try_text(text, &permeability_use, unit_cells(3, 2));
}

static gf_mesh *generated(gf_grid shape)
{
    gf_mesh *mesh = NULL;
    gf_error error;
    assert_int_equal(gf_mesh_generate(&shape, &mesh, &error), GF_OK);
    return mesh;
}

static void each_format_has_its_own_first_row(void **state)
{
    (void)state;
    static const char *const files[] = {
        "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n21 22 23\n11 12 13\n",
        "NCOLS 3\r\nNROWS 2\r\nXLLCENTER .5\r\nYLLCENTER .5\r\nCELLSIZE 1\r\n21 22 23 11\r\n12 13",
        "nrows 2\nncols 3\nyllcorner 0\nxllcorner 0\ndx 1\ndy 1\nnodata_value -1\n21 22 23 11 12 "
        "13",
        "Sand\nncols;3\nnrows;2\nxllcorner;0\nyllcorner;0\ncellsize;1,0\n21,0;22;23\n11;12;13,0\n",
        "# ncols 3\n# nrows 2\n# xllcorner 0\n# yllcorner 0\n# cellsize 1\n21,22,23\n11,12,13\n",
        "ncols 4\nnrows 3\nxllcorner -1\nyllcorner 0\ncellsize 1\n9 9 9 9\n9 21 22 23\n9 11 12 "
        "13\n",
        "north: 2\nsouth: 0\neast: 3\nwest: 0\nrows: 2\ncols: 3\n21 22 23\n11 12 13\n",
        "DSAA\n3 2\n0.5 2.5\n0.5 1.5\n11 23\n11 12 13\n\n21 22 23\n",
    };
    for (size_t i = 0; i < GF_COUNT(files); i++)
        assert_field(grid(files[i]), usual, NULL);
}

static void no_data_is_missing(void **state)
{
    (void)state;
    static const char *const files[] = {
        HEADER "NODATA_value 7\n1 1 1\n7 1 1\n",
        HEADER "1 1 1\n-9999.0 1 1\n",
        HEADER "NODATA_value nan\n1 1 1\nnan 1 1\n",
        HEADER "NODATA_value -3.40282e+38\n1 1 1\n-3.4028234663852886e+38 1 1\n",
        "DSAA\n3 2\n0.5 2.5\n0.5 1.5\n1 1\n1.70141e38 1 1\n1 1 1\n",
    };
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        assert_field_refused(try_text(files[i], &initial_use, unit_cells(3, 2)),
                             "no value in cell 0 at (0.5, 0.5): the file has no-data");
        assert_field(try_text(files[i], &active_use, unit_cells(3, 2)), "0 1 1 1 1 1", NULL);
        assert_field(try_text(files[i], &initial_use, without_cell(unit_cells(3, 2), 0)),
                     "1 1 1 1 1", NULL);
    }
}

static void a_large_cell_takes_the_mean_that_suits_its_field(void **state)
{
    (void)state;
    static const char fine[] = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize .5\n%s\n";
    char text[100];
    (void)snprintf(text, sizeof text, fine, "1 1 .0625 .0625");
    assert_field(try_text(text, &permeability_use, unit_cells(1, 1)), "0.25", NULL);
    assert_field(try_text(text, &porosity_use, unit_cells(1, 1)), "0.53125", NULL);
    (void)snprintf(text, sizeof text, fine, "0 0 0 1");
    assert_field(try_text(text, &active_use, unit_cells(1, 1)), "0", NULL);
    (void)snprintf(text, sizeof text, fine, ".1 .1 .1 1.5");
    assert_field_refused(try_text(text, &porosity_use, unit_cells(1, 1)), "at most 1, got 1.5");
}

static void any_mesh_keeps_the_integral_and_the_zones(void **state)
{
    (void)state;
    static const char text[] =
        "ncols 3\nnrows 2\nxllcorner 5e5\nyllcorner 4e6\ncellsize 10\n21 22 23\n11 12 13\n";
    static const gf_grid_type types[] = {GF_GRID_CARTESIAN, GF_GRID_KERSHAW, GF_GRID_HEXAGONAL,
                                         GF_GRID_TRIANGULAR};
    for (size_t i = 0; i < GF_COUNT(types); i++) {
        gf_mesh *mesh = refined_once(generated((gf_grid){types[i], 5, 3, {30, 20}, {5e5, 4e6}}));
        const field_trial *trial = try_field_on(text_field(text), &initial_use, mesh);
        assert_int_equal(trial->status, GF_OK);
        double integral = 0;
        for (int k = 0; k < mesh->cells; k++)
            integral += mesh->area[k] * trial->values[k];
        assert_true(fabs(integral - 100 * 102) < 1e-6);
        trial = try_field_on(text_field(text), &permeability_use, mesh);
        for (int k = 0; k < mesh->cells; k++) {
            const gf_point at = gf_times(0.1, mesh->centroid[k]);
            if (fabs(at.x - round(at.x)) > 0.01 && fabs(at.y - round(at.y)) > 0.01)
                assert_true(trial->values[k] == 11 + floor(at.x) + 10 * floor(at.y));
        }
        gf_mesh_destroy(mesh);
    }
}

static void a_grid_must_cover_the_active_cells(void **state)
{
    (void)state;
    static const char text[] = HEADER "21 22 23\n11 12 13\n";
    assert_field_refused(try_text(text, &permeability_use, unit_cells(4, 1)),
                         "x from 0 to 3 and y from 0 to 2, does not cover the mesh, whose active "
                         "cells have x from 0 to 4 and y from 0 to 1");
    assert_field(try_text(text, &permeability_use, without_cell(unit_cells(4, 1), 3)), "11 12 13",
                 NULL);
    assert_field(grid("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n4 5 6\n1 2 3\n"),
                 "1 1 1 1 1 1", "measures 30 by 20, and the mesh 3 by 2");
}

static void a_faulty_grid_is_never_a_list(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {HEADER "1 2 3\n4 5\n", "has 5 values, but its header gives 3 columns and 2 rows"},
        {HEADER "1 2 3\n4 five 6\n", "line 7: \"five\" is not a number"},
        {HEADER "cellsize 2\n1 2 3\n4 5 6\n", "the same thing twice"},
        {HEADER "rotation 30\n1 2 3\n4 5 6\n", "line 6: \"rotation 30\" is not known"},
        {HEADER "skew 30\nnodata_value 0\n1 2 3\n4 5 6\n", "line 6: \"skew 30\" is not known"},
        {"factor 10\n" HEADER "1 2 3\n4 5 6\n", "line 1: \"factor 10\" would change"},
        {"ncols 3\nnrows 2\ncellsize 1\n1 2 3\n4 5 6\n", "lacks xllcorner"},
        {"ncols 3 nrows 2 xllcorner 0 yllcorner 0 cellsize 1\n1 2 3\n4 5 6\n", "a line of its own"},
        {"DSAA\n3 2\n0.5 2.5\n1.5 0.5\n1 6\n1 2 3\n4 5 6\n", "spacing must be above 0"},
    };
    for (size_t i = 0; i < GF_COUNT(files); i++)
        assert_field_refused(grid(files[i][0]), files[i][1]);
}

static void formats_that_are_not_read_are_named(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"! made\n@sand HEADER, GRID, 4\n20, 1E30, , 7, 1\n@\n1 2 3\n4 5 6\n", "a ZMAP+ grid"},
        {"-996 2 1.0 1.0\n0 2 0 1\n3 0 0 0\n1 2 3\n4 5 6\n", "an IRAP classic grid"},
        {"{\"type\": \"FeatureCollection\"}", "GeoJSON"},
        {"DSRB\x04", "a binary Surfer 7 grid"},
        {"CDF\x01", "a NetCDF file"},
    };
    for (size_t i = 0; i < GF_COUNT(files); i++)
        assert_field_refused(grid(files[i][0]), files[i][1]);
    const gf_field tiff = {.kind = GF_FIELD_FILE, .file = {"II*\0\x08\0\0", 8, "k.tif"}};
    assert_field_refused(try_field(tiff, &permeability_use, 3, 2), "GeoTIFF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_has_its_own_first_row),
        cmocka_unit_test(no_data_is_missing),
        cmocka_unit_test(a_large_cell_takes_the_mean_that_suits_its_field),
        cmocka_unit_test(any_mesh_keeps_the_integral_and_the_zones),
        cmocka_unit_test(a_grid_must_cover_the_active_cells),
        cmocka_unit_test(a_faulty_grid_is_never_a_list),
        cmocka_unit_test(formats_that_are_not_read_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
