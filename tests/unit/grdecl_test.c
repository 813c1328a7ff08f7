#include "tests/support/field_trial.h"

/* The permeability of 3 x 2 cells. */
static const field_trial *grdecl(const char *text, const char *keyword, int layer)
{
    gf_field field = text_field(text);
    field.keyword = keyword;
    field.layer = layer;
    return try_field(field, &permeability_use, 3, 2);
}

static void assert_grdecl(const char *text, const char *expected)
{
    assert_field(grdecl(text, NULL, 0), expected, NULL);
}

static void assert_grdecl_refused(const char *text, const char *cause)
{
    assert_field_refused(grdecl(text, NULL, 0), cause);
}

static void arrays_are_read_as_they_are_written(void **state)
{
    (void)state;
    const char *expected = "1 1 0.003 40 5 6";
    assert_grdecl("-- k / mD\nPERMX -- 7 7\n2*1 3.0D-3 -- 8 /\n.4d2 5. +6\n/\n", expected);
    assert_grdecl("permx\r\n1\t1 3e-3 40 5 6/ and 9 more\r\n", expected);
    assert_grdecl("NOECHO\nPORO\n6*0.2 /\nPermX\n1, 1, 0.003,\n40,5,6 /\nECHO\n", expected);
    assert_field(grdecl("PORO 6*0.2 / PERMX 2*1 0.003 40 5 6 /", NULL, 0), expected,
                 "after a \"/\"");
    assert_grdecl("RPTGRID\n'PERMX' 'PORO' /\nNOWARN\nPERMX\n2*1 0.003 40 5 6 /\nRPTGRID\nPERMX /",
                  expected);
    assert_grdecl("PERMX\n2*1,0 0,003 40,0 5 6 /", expected);
    assert_grdecl("2*1 0.003 40 5 6", expected);
    assert_grdecl("KH\n2*1 0.003 40 5 6 /", expected);
    assert_grdecl("PERMX\n6*9 /\nPERMX\n2*1 0.003 40 5 6 /", expected);
    assert_grdecl("MAPUNITS\n'METRES' /\nGRIDUNIT\nMETRES /\nSPECGRID\n3 2 1 1 F /\nCOORD\n72*0 /\n"
                  "FAULTS\n'F1' 1 1 1 2 1 1 'X' /\nF2 2 2 1 2 1 1 X /\n/\n"
                  "PERMX\n2*1 0.003 40 5 6 /\nSKIP\nPERMX\n6*9 /\nENDSKIP\nEND\n",
                  expected);
    assert_field(grdecl("PERMX\n6*1 /\nPERMY\n6*2 /", "permy", 0), "2 2 2 2 2 2", NULL);
}

static void layers_are_chosen_and_never_guessed(void **state)
{
    (void)state;
    const char *text = "PERMX\n7*1 2 3 9*4 /";
    assert_field(grdecl(text, NULL, 1), "1 1 1 1 1 1", NULL);
    assert_field(grdecl(text, NULL, 2), "1 2 3 4 4 4", NULL);
    assert_field_refused(grdecl(text, NULL, 4), "no layer 4, as the last is 3");
    assert_grdecl_refused(text, "18 values, but the mesh has 6 cells: if these are layers");
    assert_field(grdecl("PERMX\n5999999994*1 6*2 /", NULL, 1000000000), "2 2 2 2 2 2", NULL);
    assert_field_refused(grdecl("DIMENS\n2 2 3 /\nPERMX\n12*1 /", NULL, 1),
                         "has 4 cells, but the mesh has 6");
    assert_grdecl_refused("DIMENS\n2 3 1 /\nPERMX\n6*1 /",
                          "rows of 2 cells, but the mesh is 3 x 2");
}

static void operators_are_applied_in_order(void **state)
{
    (void)state;
    assert_grdecl("PERMX\n1 2 3 4 5 6 /\nMULTIPLY\n'PERMX' 2 /\nPORO 9 /\n/\nADD\npermx 0.5 /\n/",
                  "2.5 4.5 6.5 8.5 10.5 12.5");
    assert_grdecl("PERMX\n6*1 /\nRPTGRID\nMULTIPLY\nPERMX 2 /\n/", "2 2 2 2 2 2");
    assert_grdecl("PERMX\n6*1 /\nMULTIPLY\nPERMX 2 / /", "2 2 2 2 2 2");
    assert_field(grdecl("PERMX\n6*1 /\nMULTIPLY\nPERMX 2 / PERMX 3 / /", NULL, 0), "6 6 6 6 6 6",
                 "line 4: what stands after a \"/\" is read");
    assert_grdecl("EQUALS\nPERMX 5 /\nPERMX 7 2 3 2 2 1 1 /\n/", "5 5 5 5 7 7");
    assert_grdecl("PERMX\n1 2 3 4 5 6 /\nMINVALUE\nPERMX 2 /\n/\nMAXVALUE\nPERMX 5 /\n/",
                  "2 2 3 4 5 5");
    assert_field(grdecl("PERMX\n6*3 /\nCOPY\nPERMX PERMY /\nPERMY PERMZ /\n/\n"
                        "MULTIPLY\nPERMZ 0.5 /\nPERMX 100 /\n/",
                        "PERMZ", 0),
                 "1.5 1.5 1.5 1.5 1.5 1.5", NULL);
}

static void boxes_limit_data_and_operators(void **state)
{
    (void)state;
    assert_grdecl("PERMX\n6*1 /\nBOX\n2 3 1 2 1 1 /\nPERMX\n2 3 1* 5 /\nMULTIPLY\nPERMX 10 /\n/\n"
                  "ENDBOX\nADD\nPERMX 1 /\n/",
                  "2 21 31 2 11 51");
    assert_grdecl("PERMX\n6*1 /\nADD\nPERMX 1 1 1 4* /\nPERMX 10 /\n/\nADD\nPERMX 100 /\n/",
                  "112 101 101 112 101 101");
    const char *layered = "PERMX\n12*1 /\nMULTIPLY\nPERMX 5 1 2 1 1 2 2 /\n/";
    assert_field(grdecl(layered, NULL, 1), "1 1 1 1 1 1", NULL);
    assert_field(grdecl(layered, NULL, 2), "5 5 1 1 1 1", NULL);
    assert_grdecl("PERMX\n6*1 /\nEQUALS\nPERMX 5 1 2 1 1 2 2 /\n/", "1 1 1 5 5 1");
    assert_grdecl("DIMENS\n3 1 2 /\nEQUALS\nPERMX 1 /\nPERMX 5 4* 2 2 /\n/", "1 1 1 5 5 5");
    assert_grdecl_refused("PERMX\n6*1 /\nEQUALS\nPERMX 5 1 4 1 1 1 1 /\n/",
                          "line 4: the box runs from I = 1 to 4, but the grid is 3 x 2 x 1");
    assert_grdecl_refused("BOX\n1 2 1 2 1 1 /\nPERMX\n6*1 /", "6 values, but its box has 4 cells");
    assert_grdecl_refused("BOX\n1 2 1 2 1 1 /\nPERMX\n4*1 /", "there is no value in cell 2");
}

/* As Box::update() and the section scans of OPM's FieldProps have it. */
static void defaulted_limits_are_those_of_opm_flow(void **state)
{
    (void)state;
    assert_field(grdecl("PERMX\n6*1 /\nADD\nPERMX 1 1 1 4* /\nPERMX 10 2* 2 2 /\n/", NULL, 0),
                 "2 1 1 12 11 11", "line 5: the defaulted limits of this box");
    assert_field(grdecl("PERMX\n6*1 /\nBOX\n2 3 1 2 1 1 /\nADD\nPERMX 10 2* 2 2 /\n/", NULL, 0),
                 "1 1 1 11 11 11", "line 6: the defaulted limits");
    assert_grdecl("PERMX\n6*1 /\nADD\nPERMX 1 1 3 1 1 1 1 /\nPERMX 10 2* 2 2 /\nPERMX 100 6* /\n/",
                  "2 2 2 111 111 111");
    assert_grdecl("PERMX\n6*1 /\nBOX\n1 1 1 1 1 1 /\nEDIT\nADD\nPERMX 1 /\n/", "2 2 2 2 2 2");
}

static void skipped_parts_are_those_of_a_black_oil_run(void **state)
{
    (void)state;
    assert_field(grdecl("SKIP300\nPERMX\n6*1 /\nENDSKIP\nSKIP100\nPERMX\n6*9 /\nENDSKIP", NULL, 0),
                 "1 1 1 1 1 1", "line 5: what stands between SKIP100 and ENDSKIP is not read");
}

static void boxes_hold_on_a_refined_mesh_with_inactive_cells(void **state)
{
    (void)state;
    gf_mesh *grid = unit_cells(3, 2);
    gf_mesh *fine = NULL;
    gf_mesh *active = NULL;
    gf_error error;
    bool keep[24];
    assert_int_equal(gf_mesh_refine(grid, &(gf_limits){0}, &fine, &error), GF_OK);
    for (int k = 0; k < fine->cells; k++)
        keep[k] = fine->source[k] != 0;
    assert_int_equal(gf_mesh_subset(fine, keep, &active, &error), GF_OK);
    const field_trial *trial = try_field_on(
        text_field("PERMX\n0 5*1 /\nEQUALS\nPERMX 7 2 2 2 2 1 1 /\n/"), &permeability_use, active);
    assert_int_equal(trial->status, GF_OK);
    for (int k = 0; k < active->cells; k++)
        assert_within(trial->values[k], active->source[k] == 4 ? 7 : 1, 0);
    gf_mesh_destroy(active);
    gf_mesh_destroy(fine);
    gf_mesh_destroy(grid);
}

static void what_is_not_applied_is_reported(void **state)
{
    (void)state;
    const char *ones = "1 1 1 1 1 1";
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIREG\nPERMX 2 1 M /\n/",
                          "line 4: MULTIREG may change");
    assert_grdecl_refused("PERMX\n6*1 /\nOPERATE\nPERMX 6* MULTX PORO 2 /\n/",
                          "OPERATE may change");
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIPY\n'PERMX' 2 /\n/", "MULTIPY may change PERMX");
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIPY\nPERMX 2 /\n/", "(line 4) has 1 value,");
    assert_grdecl_refused("MULTIPLY\nPERMX 2 /\n/", "line 2: there is no value in cell 0");
    assert_grdecl("PERMX\n6*1 /\nMULTIREG\nPORO 2 1 M /\n/", ones);
    assert_field(grdecl("PERMX\n6*1 /\nINCLUDE\n'more/edits.inc' /", NULL, 0), ones,
                 "line 3: INCLUDE is not followed");
    assert_field(grdecl("PERMX\n6*1 /\nNTG\n6*0.5 /", NULL, 0), ones, "NTG would change");
    assert_field(grdecl("PERMX\n6*1 /\nEQUALS\nMULTX 0 /\n/", NULL, 0), ones, "MULTX would change");
    assert_field(grdecl("DIMENS\n3 1 2 /\nPERMX\n6*1 /\nMULTZ\n6*0 /", NULL, 0), ones,
                 "MULTZ would");
    assert_field(
        grdecl("PERMX\n6*1 /\nCARFIN\n'L' 1 1 1 1 1 1 3 2 1 /\nPERMX\n6*9 /\nENDFIN", NULL, 0),
        ones, "local grid");
    assert_field(grdecl("PERMX\n6*1 /\nPERMY\n4*1 2*3 /", NULL, 0), ones, "PERMY differs");
    assert_field(grdecl("PERMX\n6*1 /\nACTNUM\n0 5*1 /", NULL, 0), ones, "ACTNUM makes 1 cells");
    assert_field(grdecl("Rock of the upper sand\nPERMX\n6*1 /", NULL, 0), ones, "line 1");
    assert_field(grdecl("PORO\n6*1 /\nPERMX\n6*1\n", NULL, 0), ones, "no closing");
}

static void actnum_defaults_to_active(void **state)
{
    (void)state;
    assert_field(try_field(text_field("EQUALS\nACTNUM 0 1 1 1 2 1 1 /\n/"), &active_use, 3, 2),
                 "0 1 1 0 1 1", NULL);
}

static void faults_name_the_line(void **state)
{
    (void)state;
    assert_grdecl_refused("PERMX\n5*1 /", "PERMX (line 1) has 5 values, but the mesh has 6 cells");
    assert_grdecl_refused("PERMX\n1 2 3\n4 5 x6 /", "rock.txt, line 3: \"x6\" is not a number");
    assert_grdecl_refused("PERMX\n1 2 3\n4 5 6.0.1 /", "line 3: \"6.0.1\" is not a number");
    assert_grdecl_refused("PERMX\n1 2 3\n0*4 5 6 /", "line 3: \"0*4\" is not a number");
    assert_grdecl_refused("PERMX\n1 2 3\n4 -5 6 /", "line 3: must be above 0, got -5 in cell 4");
    assert_grdecl_refused("PERMX\n1 2 3\n4 2* /", "line 3: there is no value in cell 4");
    assert_grdecl_refused("PERMX\n6*1 /\n7 8 /", "line 3: numbers follow the \"/\"");
    assert_grdecl_refused("PORO\n6*1 /\nPERMX\n1 2 3",
                          "3 values, but the mesh has 6 cells; it has no");
    assert_grdecl_refused("PORO\n6*0.2 /", "no PERMX; \"keyword\" may be one of \"PORO\"");
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIPLY\nPERMX 0,5 /\n/", "line 4: write the constant");
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIPLY\nPERMX 2,5 1 1 1 1 /\n/", "line 4: write the");
    assert_grdecl_refused("PERMX\n6*1 /\nMULTIPLY\nPERMX 2",
                          "line 4: this record of MULTIPLY lacks");
    assert_grdecl_refused("PERMX\n6*1,234 /", "line 2: \"1,234\" is ambiguous");
    assert_field_refused(
        try_field(text_field("PORO\n0.1 0.2 0.1\n59774 0.2\n0.1 0.3 /"), &porosity_use, 3, 2),
        "7 values, but the mesh has 6 cells; and line 3 holds 59774");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_read_as_they_are_written),
        cmocka_unit_test(layers_are_chosen_and_never_guessed),
        cmocka_unit_test(operators_are_applied_in_order),
        cmocka_unit_test(boxes_limit_data_and_operators),
        cmocka_unit_test(defaulted_limits_are_those_of_opm_flow),
        cmocka_unit_test(skipped_parts_are_those_of_a_black_oil_run),
        cmocka_unit_test(boxes_hold_on_a_refined_mesh_with_inactive_cells),
        cmocka_unit_test(what_is_not_applied_is_reported),
        cmocka_unit_test(actnum_defaults_to_active),
        cmocka_unit_test(faults_name_the_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
