#include "tests/support/field_trial.h"

#include <stdio.h>
#include <string.h>

/* The centres of 3 x 2 cells, the northern row first. */
#define ROWS ".5,1.5,21\n1.5,1.5,22\n2.5,1.5,23\n.5,.5,11\n1.5,.5,12\n2.5,.5,13\n"
#define FAR_ROWS "5,15,21\n15,15,22\n25,15,23\n5,5,11\n15,5,12\n25,5,13\n"

static const char usual[] = "11 12 13 21 22 23", listed[] = "21 22 23 11 12 13";

static const field_trial *table(const char *text)
{
    return try_text(text, &permeability_use, unit_cells(3, 2));
}

static const field_trial *layer_of(const char *text, int layer)
{
    gf_field field = text_field(text);
    field.layer = layer;
    return try_field(field, &permeability_use, 2, 1);
}

static void coordinates_are_known_by_their_usual_headings(void **state)
{
    (void)state;
    static const char *const headings[] = {
        "x,y,perm",       "Easting,Northing,perm",  "x_m,y_m,perm",         "xc,yc,perm",
        "X (m),Y (m),kx", "xcoord,ycoord,perm",     "POINT_X,POINT_Y,perm", "E,N,perm",
        "X,Y,Z",          "Points:0,Points:1,perm", "# x,y,perm",           ""};
    for (size_t i = 0; i < GF_COUNT(headings); i++) {
        char text[200];
        (void)snprintf(text, sizeof text, "%s\n" ROWS, headings[i]);
        assert_field(table(text), usual, NULL);
    }
    assert_field(
        table("perm N E\n21 1.5 .5\n22 1.5 1.5\n23 1.5 2.5\n11 .5 .5\n12 .5 1.5\n13 .5 2.5"), usual,
        NULL);
    assert_field(table("u,v,perm\n" ROWS), usual, "columns 1 and 2 are taken for x and y");
    assert_field(try_text("1.9 .2 7\n.3 .6 5\n", &permeability_use, unit_cells(2, 1)), "5 7",
                 "columns 1 and 2 are taken");
}

static void indices_count_from_0_or_1(void **state)
{
    (void)state;
    assert_field(table("i,j,perm\n1,1,11\n1,2,21\n2,1,12\n2,2,22\n3,1,13\n3,2,23\n"), usual, NULL);
    assert_field(table("j,i,perm\n0,0,11\n1,0,21\n0,1,12\n1,1,22\n0,2,13\n1,2,23\n"), usual, NULL);
    assert_field(table("cell,perm\n3,21\n1,12\n2,13\n5,23\n4,22\n0,11\n"), usual, NULL);
    assert_field(table("cell,perm\n4,21\n2,12\n3,13\n6,23\n5,22\n1,11\n"), usual, NULL);
    assert_field(table("id,perm\n4,21\n2,12\n3,13\n6,23\n5,22\n1,11\n"), usual, "\"id\" is taken");
    assert_field(table("row,col,perm\n1,1,11\n2,1,21\n1,2,12\n2,2,22\n1,3,13\n2,3,23\n"), usual,
                 "If rows count from the north");
    assert_field(
        try_text("i,j,perm\n2,1,7\n1,1,5\n", &permeability_use, refined_once(unit_cells(2, 1))),
        "5 5 7 7 5 5 7 7", NULL);
}

static void a_row_for_each_cell_that_fits_none_stays_a_list(void **state)
{
    (void)state;
    assert_field(table("x,y,perm\n" FAR_ROWS), listed,
                 "line 2: the row for (5, 15) goes to the cell at (0.5, 0.5)");
    assert_field(table("x,y,perm\n0,1,21\n1,1,22\n2,1,23\n0,0,11\n1,0,12\n2,0,13\n"), listed,
                 "do not fit the mesh");
    assert_field(table("x,y,perm\n0,0,11\n1,0,12\n2,0,13\n0,1,21\n1,1,22\n2,1,23\n"), usual, NULL);
}

static void points_need_not_be_one_a_cell(void **state)
{
    (void)state;
    static const char quarters[] = "x,y,area,c\n.2,.3,1,1\n.7,.2,1,1\n.3,.8,1,1\n.9,.6,5,9\n";
    assert_field(try_text(quarters, &initial_use, unit_cells(1, 1)), "6", NULL);
    assert_field(try_text(".2 .3 1\n.7 .2 3\n1.3 .8 4\n1.9 .6 6\n", &initial_use, unit_cells(2, 1)),
                 "2 5", NULL);
    assert_field(try_text("x,y,perm\n" ROWS, &permeability_use, unit_cells(2, 1)), "11 12", NULL);
    assert_field(try_text("x,y,c\n.5,.25,1\n1.5,.25,2\n.5,.75,3\n1.5,.75,4\n", &initial_use,
                          unit_cells(2, 1)),
                 "2 3", NULL);
    assert_field(table("x,y,perm\n.1,.1,3\n2.8,.2,4\n1.4,1.1,5\n.2,1.9,6\n2.9,1.8,7\n"),
                 "3 5 4 6 5 7", "1 of the 6 cells hold none of its points");
}

static void only_inactive_cells_may_lack_a_value(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"x,y,z\n.5,1.5,1\n1.5,1.5,1\n2.5,1.5,1\n1.5,.5,1\n2.5,.5,1\n", "no row"},
        {"x,y,z\n.5,1.5,1\n1.5,1.5,1\n2.5,1.5,1\n1.5,.5,1\n2.5,.5,1\n.5,.5,-9999\n", "no-data"}};
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        assert_field_refused(try_text(files[i][0], &initial_use, unit_cells(3, 2)), files[i][1]);
        assert_field(try_text(files[i][0], &initial_use, without_cell(unit_cells(3, 2), 0)),
                     "1 1 1 1 1", NULL);
        assert_field(try_text(files[i][0], &active_use, unit_cells(3, 2)), "0 1 1 1 1 1",
                     i ? NULL : "no row for 1 of the 6 cells");
    }
}

static void layers_are_numbered_or_repeat_the_places(void **state)
{
    (void)state;
    static const char *const files[] = {
        "i,j,k,perm\n1,1,1,1\n1,1,2,3\n2,1,1,2\n2,1,2,4\n",
        "x,y,perm\n1.5,.5,2\n.5,.5,1\n1.5,.5,4\n.5,.5,3\n",
        "x,y,z,perm\n1.5,.5,0,2\n.5,.5,0,1\n1.6,.5,9,4\n.6,.5,9,3\n"};
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        assert_field(layer_of(files[i], 2), "3 4", NULL);
        assert_field_refused(layer_of(files[i], 0), "\"layer\", from 1 to 2");
        assert_int_equal(layer_of(files[i], 3)->status, GF_BAD_INPUT);
    }
}

static void faults_are_named_and_layers_are_not_advised(void **state)
{
    (void)state;
    static const char *const files[][2] = {
        {"x,y,perm\n.5,.5,1\n1.5,.5,2\n2.5,.5,3\n", "y from 0 to 1, does not cover the mesh"},
        {"x,y,perm\n" ROWS ".5,.5,9\n", "line 8: line 5 gives the same place another value"},
        {"x,y,perm\n.5,1.5,1\n?,1.5,2\n2.5,1.5,3\n.5,.5,4\n1.5,.5,5\n2.5,.5,6\n", "\"?\" is not"},
        {"x,y,perm\nabout 1,1,1\n" ROWS, "line 2: column 1 says where the row lies"},
        {"x,y,a,b\n.5,.5,1,2\n1.5,.5,1,2\n2.5,.5,1,2\n", "choose a column"},
        {"x,y\n1,1\n1,2\n2,1\n2,2\n3,1\n3,2\n", "none gives values"},
        {FAR_ROWS, "x from 5 to 25"},
        {"1 2 3 4 5 6\n1 2 3 4 5 6\n1 2 3 4 5 6\n1 2 3 4 5 6\n", "a finer grid must say where"},
    };
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        assert_field_refused(table(files[i][0]), files[i][1]);
        assert_null(strstr(table(files[i][0])->error.message, "layer"));
    }
    assert_field_refused(try_text("1\n2\n3\n4\n", &initial_use, refined_once(unit_cells(1, 1))),
                         "1 cells before refinement");
    assert_field_refused(try_text("1\n2\n3\n", &initial_use, without_cell(unit_cells(2, 2), 0)),
                         "counting the inactive ones");
}

static void lines_that_speak_of_the_numbers_are_not_passed_over(void **state)
{
    (void)state;
    static const char *const refused[] = {"FACTOR 10\n1 2 3\n4 5 6\n", "nodata = 3\n1 2 3\n4 5 6\n",
                                          "1 2 3\n4 5 6\n* 10\n", "Offset: -2\n1 2 3\n4 5 6\n"};
    static const char *const doubtful[] = {
        "Values times 10", "# scale_factor = 10",      "log10 K",
        "K (x 1e-3)",      "Rows from north to south", "CONSTANT 5"};
    static const char *const harmless[] = {"Scale 1:1000", "Factor 1", "From the well log",
                                           "North field, 3 x 2 cells", "Constant 20 degrees"};
    char text[100];
    for (size_t i = 0; i < GF_COUNT(refused); i++)
        assert_field_refused(table(refused[i]), "would change what the numbers mean");
    for (size_t i = 0; i < GF_COUNT(doubtful); i++) {
        (void)snprintf(text, sizeof text, "%s\n11 12 13\n21 22 23\n", doubtful[i]);
        assert_field(table(text), usual, "is passed over");
    }
    for (size_t i = 0; i < GF_COUNT(harmless); i++) {
        (void)snprintf(text, sizeof text, "%s\n11 12 13\n21 22 23\n", harmless[i]);
        assert_field(table(text), usual, NULL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coordinates_are_known_by_their_usual_headings),
        cmocka_unit_test(indices_count_from_0_or_1),
        cmocka_unit_test(a_row_for_each_cell_that_fits_none_stays_a_list),
        cmocka_unit_test(points_need_not_be_one_a_cell),
        cmocka_unit_test(only_inactive_cells_may_lack_a_value),
        cmocka_unit_test(layers_are_numbered_or_repeat_the_places),
        cmocka_unit_test(faults_are_named_and_layers_are_not_advised),
        cmocka_unit_test(lines_that_speak_of_the_numbers_are_not_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
