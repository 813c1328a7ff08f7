/* Prints the tables that `make generate` writes the references from, as one JSON object. */
#include "engine/gemflow.h"
#include "tools/describe_keys.h"

static json_t *describe_results(void)
{
    json_t *list = json_array();
    const gf_result *result;
    for (size_t i = 0; (result = gf_result_declared(i)); i++)
        json_array_append_new(list, json_pack("{s:s, s:i, s:s, s:s, s:s}", "pattern",
                                              result->pattern, "traits", (int)result->traits,
                                              "dimension", result->dimension, "label",
                                              result->label, "help", result->help));
    return list;
}

int main(void)
{
    json_t *tables = json_object();
    json_object_set_new(tables, "results", describe_results());
    json_object_set_new(tables, "request", describe_request());
    const int failed = json_dumpf(tables, stdout, 0);
    json_decref(tables);
    return failed != 0;
}
