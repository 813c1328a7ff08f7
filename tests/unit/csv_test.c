#include "tests/support/field_trial.h"

static const char usual[] = "80.5 1200 0.25 7";

/* The permeability of 2 x 2 cells. */
static const field_trial *csv(const char *text, const char *column)
{
    gf_field field = text_field(text);
    field.column = column;
    return try_field(field, &permeability_use, 2, 2);
}

static const field_trial *numbered(const char *text, int column, int layer)
{
    gf_field field = text_field(text);
    field.column_number = column;
    field.layer = layer;
    return try_field(field, &permeability_use, 2, 2);
}

static void plain_numbers_come_in_any_layout(void **state)
{
    (void)state;
    static const char *const files[] = {
        "80.5\n1200\n0.25\n7",
        "80.5 1200 0.25 7\n",
        "80.5,1200,0.25,7\n",
        "80.5, 1200, 0.25,\n7\n",
        "80.5;1200\r\n0.25;7;\r\n",
        "  8.05D1\t 1.2E+03 .25\n\n\n7.\n",
        "80.5\t\t1200\n0.25\t7\n",
        "80,5\n1200\n0,25\n7\n",
        "80,5 1200,0\n0,25 7,0\n",
        "80,5\t1200\n0,25\t7\n",
        "\"80,5\"\n\"1.200,00\"\n\"0,25\"\n7\n",
        "80.5\n\"1,200\"\n25%\n7\n",
        "# made 01/02/2024\n80.5 1200 # first row\n-- second\n0.25 7\n",
        "Permeability of layer 3\n\n80.5\n1200\n0.25\n7\n",
        "Permeability, mD\n80,5\n1200\n0,25\n7\n",
        "Layer 3 / upper sand, 2024/01/02\n80.5\n1200\n0.25\n7\n",
        "Upper sand\n80.5 1200\n0.25 7\n",
        "PERMX\n80.5 1200 0.25\n7\n",
        "realisation 1\n1\nperm\n80.5\n1200\n0.25\n7\n",
        "80.5\n1200\n0.25\n7\nEnd of data\n",
        ";80,5\n;1200\n;\n;0,25\n;7\n",
    };
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        const field_trial *trial = csv(files[i], NULL);
        if (trial->status || trial->warnings.count)
            print_message("%s\n", files[i]);
        assert_field(trial, usual, NULL);
    }
}

static void columns_are_found_by_heading(void **state)
{
    (void)state;
    static const char *const files[] = {
        "cell,perm,poro\n1,80.5,0.1\n2,1200,0.1\n3,0.25,0.1\n4,7,0.1\n",
        "\xEF\xBB\xBF\"PERM\",rock\r\n80.5,\"sand, fine\"\r\n1200,b\r\n0.25,c\r\n7,silt\r\n",
        "Field data;;\n;;\ncell; Perm (mD) ;n\n1;80,5;2\n2;1 200;2\n;;\n3;0,25;2\n4;7;2\n;;\n",
        "sep=;\nLayer;3\nrock;perm\na;80,5\nb;1.200\nc;0,25\nd;7\n",
        "note\tperm\n\t80.5\nsee a/b\t1200\n\t0.25\n\t7\n",
        "# i perm\n1 80.5\n2 1200\n3 0.25\n4 7\n",
        "poro,perm\n-,mD\n0.1,80.5\n0.1,1200\n0.1,0.25\n0.1,7\nTotal,1287.75\n",
        "\"first\nline\",perm\n1,80.5\n2,1200\n3,0.25\n4,7\n",
        "i | perm\n1 | 80.5\n2 | 1200\n3 | 0.25\n4 | 7\n",
        "perm\n-\n80.5\n1200\n0.25\n7\n",
        "perm\n80,5\n1200\n0,25\n7\n",
    };
    for (size_t i = 0; i < GF_COUNT(files); i++) {
        if (csv(files[i], "perm")->status || csv(files[i], NULL)->status)
            print_message("%s\n", files[i]);
        assert_field(csv(files[i], "perm"), usual, NULL);
        assert_field(csv(files[i], NULL), usual, NULL);
    }
    assert_field(csv("k,K\n1,2.5\n1,2\n1,2\n1,2\n", "K"), "2.5 2 2 2", NULL);
    assert_field(csv("i,value\n1,5.5\n2,6\n3,7\n4,8\n", NULL), "5.5 6 7 8", "\"value\" is taken");
}

static void a_lone_column_of_another_property_is_noticed(void **state)
{
    (void)state;
    assert_field(csv("Porosity (-)\n.1\n.2\n.3\n.4\n", NULL), ".1 .2 .3 .4",
                 "line 1: the column \"Porosity\" is taken for /rock/permeability");
    assert_field(csv("PORO\n.1 .2 .3\n.4\n", NULL), ".1 .2 .3 .4", "\"PORO\" is taken");
    assert_field(csv("porosity\n.1\n.2\n.3\n.4\n", "porosity"), ".1 .2 .3 .4", NULL);
}

static void columns_and_layers_are_found_by_number(void **state)
{
    (void)state;
    assert_field(numbered("1,80.5\n2,1200\n3,0.25\n4,7\n", 2, 0), usual, NULL);
    assert_field(numbered("1 1 1\n1 80.5 1200\n0.25 7\n", 0, 2), usual, NULL);
    assert_field(numbered("1 1\n1 1\n1 1\n1 1\n1 5\n1 6\n1 7\n1 8\n", 2, 2), "5 6 7 8", NULL);
    assert_field(numbered("1 -2 1\n1 80.5 1200\n0.25 7\n", 0, 2), usual, "-2, in another layer");
    assert_field_refused(numbered("1 2\n1 2\n1 2\n1 2\n", 3, 0), "no column 3");
    gf_field both = text_field("permx,k\n1,5.5\n1,6\n1,7\n1,8\n");
    both.keyword = "PERMX";
    both.column_number = 2;
    assert_field(try_field(both, &permeability_use, 2, 2), "5.5 6 7 8", NULL);
}

static void a_comma_between_whole_numbers_is_weighed(void **state)
{
    (void)state;
    assert_field(csv("0,1\n0,25\n0,3\n0,4\n", NULL), "0.1 0.25 0.3 0.4", NULL);
    assert_field(csv("80,5\n12,05\n3,3\n7,4\n", NULL), "80.5 12.05 3.3 7.4", NULL);
    assert_field(csv("80,5\n12,5\n3,3\n7,4\n", NULL), "80.5 12.5 3.3 7.4", "a decimal comma");
    assert_field(numbered("80,5\n12,5\n3,3\n7,4\n", 2, 0), "5 5 3 4", NULL);
    assert_field(csv("80,5\n12,6\n", NULL), "80 5 12 6", NULL);
    assert_field(csv("n,perm\n80,5\n12,5\n3,3\n7,4\n", "perm"), "5 5 3 4", NULL);
    assert_field(csv("n,perm\n0,5\n0,5\n0,3\n0,4\n", NULL), "5 5 3 4", NULL);
    assert_field_refused(csv("1,80\n2,75\n3,60\n4,90\n", NULL), "choose a column");
    assert_field_refused(csv("1,200\n950\n1,500\n800\n", NULL), "line 1: \"1,200\" is ambiguous");
    assert_field(csv("poro;perm\n0,1;1.200\n0,1;950\n0,1;1\n0,1;2\n", "perm"), "1200 950 1 2",
                 NULL);
    assert_field(csv("n;perm\n1;1,200\n2;950\n3;1\n4;2\n", "perm"), "1.2 950 1 2", "thousands");
}

static void faults_name_the_line(void **state)
{
    (void)state;
    assert_field_refused(csv("1\n2\n3\n", NULL), "3 values, but the mesh has 4 cells");
    assert_field_refused(csv("1 2 3 4 5 6 7 8\n", NULL), "add \"layer\", from 1 to 2");
    assert_field_refused(csv("", NULL), "0 values, but the mesh has 4 cells");
    assert_field_refused(csv("1\n\nabc\n3\n4\n", NULL), "line 3: \"abc\" is not a number");
    assert_field_refused(csv("perm\n1x\n2\n3\n4\n", NULL), "line 2: \"1x\" is not a number");
    assert_field_refused(csv("1\n2\n3\n4O\n", NULL), "line 4: \"4O\" is not a number");
    assert_field_refused(csv("1\n#N/A\n3\n4\n", NULL), "line 2: there is no value in cell 1");
    assert_field_refused(csv("1\n1e999\n3\n4\n", NULL), "line 2: must be a finite number");
    assert_field_refused(csv("1.5,,3,4\n", NULL), "line 1: there is no value in cell 1");
    assert_field_refused(csv("a,b\n1,1.5\n2,\n3,1\n4,1\n", "b"), "line 3: there is no value");
    assert_field_refused(csv("a;b\n1;1,5\n2;2,5\n3;1.5\n4;1\n", "b"),
                         "line 4: \"1.5\" has another decimal mark");
    assert_field_refused(csv("a,b\n1,1.5\n2,2,5\n3,1\n4,1\n", "b"),
                         "line 3: the row has 3 cells, but line 1 has 2 headings");
    assert_field_refused(csv("a b c\n1 2 3\n1 3\n1 2 3\n1 2 3\n", "b"), "line 3: the row has 2");
    assert_field_refused(csv("a,b\n1,1.5\n2,2\n3,1\n4,1\n", "k"), "headings are \"a\", \"b\"");
    assert_field_refused(csv("a,b\n1,1.5\n2,2\n3,1\n4,1\n", NULL), "\"a\", \"b\" or a number");
    assert_field_refused(csv("b,b\n1,1.5\n2,2\n3,1\n4,1\n", "b"), "two columns are headed");
    assert_field_refused(csv("1\n2\n3\n4\n", "b"), "no heading \"b\"");
}

static void a_table_for_a_smaller_mesh_is_not_read_as_a_list(void **state)
{
    (void)state;
    assert_field_refused(csv("poro,perm\n0.1,80\n0.2,90\n", NULL), "2 values, but the mesh has 4");
    assert_field_refused(csv("i value\n1 80\n2 90\n", NULL), "2 values, but the mesh has 4");
    assert_field(csv("poro perm\n0.1 80\n0.2 90\n", NULL), "0.1 80 0.2 90", "all its numbers");
    assert_field(csv("A;B\n1;80\n2;90\n", NULL), "1 80 2 90", "all its numbers");
}

static void another_order_of_cells_is_noticed(void **state)
{
    (void)state;
    assert_field(csv("x,y,perm\n.5,.5,1\n1.5,.5,2\n.5,1.5,3\n1.5,1.5,4\n", NULL), "1 2 3 4", NULL);
    assert_field(csv("x,y,perm\n.5,.5,1\n.5,1.5,2\n1.5,.5,3\n1.5,1.5,4\n", NULL), "1 3 2 4", NULL);
    assert_field(csv("x,y,perm\n5,5,1\n5,15,2\n15,5,3\n15,15,4\n", NULL), "1 2 3 4",
                 "line 2: the row for (5, 5) goes to the cell at (0.5, 0.5)");
    assert_field(try_field(text_field("1 2\n3 4\n5 6\n"), &permeability_use, 3, 2), "1 2 3 4 5 6",
                 "transposed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_numbers_come_in_any_layout),
        cmocka_unit_test(columns_are_found_by_heading),
        cmocka_unit_test(a_lone_column_of_another_property_is_noticed),
        cmocka_unit_test(columns_and_layers_are_found_by_number),
        cmocka_unit_test(a_comma_between_whole_numbers_is_weighed),
        cmocka_unit_test(faults_name_the_line),
        cmocka_unit_test(a_table_for_a_smaller_mesh_is_not_read_as_a_list),
        cmocka_unit_test(another_order_of_cells_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
