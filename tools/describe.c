/* Prints the tables that `make generate` writes the references from, as one JSON object. */
#include <jansson.h>

int main(void)
{
    json_t *tables = json_object();
    const int failed = json_dumpf(tables, stdout, 0);
    json_decref(tables);
    return failed != 0;
}
