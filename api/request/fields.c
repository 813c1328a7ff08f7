/* Fields in all their forms, and tensors of fields. */
#include "api/request/parser.h"

#include "api/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *read_column(parser *p, const gf_key *key, json_t *value)
{
    if (json_is_string(value))
        return read_text(p, &(gf_key){.type = GF_KEY_TEXT}, value);
    if (!json_is_number(value))
        return parser_expected(p, "a column's heading, or its place from 1", value);
    return read_integer(p, key, value);
}

json_t *read_seed(parser *p, const gf_key *key, json_t *value)
{
    (void)key;
    const double number = json_number_value(value);
    const bool whole =
        json_is_integer(value) || (json_is_real(value) && number == floor(number) && number < 1e15);
    if (!whole || number < 0)
        return parser_expected(p, "a whole number, at least 0", value);
    const json_int_t seed = json_is_integer(value) ? json_integer_value(value) : (json_int_t)number;
    gf_set_integer(p->target, p->pointer, seed);
    return json_integer(seed);
}

/* For one value among many. Inactive cells may hold anything, so if there can be some the engine
 * checks the values once it knows which those are. A zero is left to it too: in the porosity that
 * makes a cell inactive. */
static bool accept_one_of_many(parser *p, const gf_key_range *range, const json_t *value)
{
    const bool certain = !p->may_drop_cells && json_number_value(value) != 0;
    return accept_number(p, certain ? range : NULL, false, value);
}

json_t *read_regions(parser *p, const gf_key *key, json_t *value)
{
    if (!json_is_object(value))
        return parser_expected(p, "an object with a number for each region", value);
    if (json_object_size(value) == 0)
        return parser_refuse(p, NULL, "must name at least one region");
    gf_region_value *regions = parser_allocate(p, json_object_size(value), sizeof *regions);
    size_t count = 0;
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach(value, name, member)
    {
        const size_t mark = parser_enter(p, name);
        if (regions && accept_one_of_many(p, key->range, member))
            regions[count++] = (gf_region_value){name, json_number_value(member)};
        parser_leave(p, mark);
    }
    gf_set_regions(p->target, p->pointer, regions, count);
    free(regions);
    return json_incref(value);
}

/* Reads `members`, of which those that hold the key's own values get its range. */
static json_t *read_form(parser *p, const gf_key *key, const gf_key *members, json_t *value)
{
    gf_key ranged[16] = {0};
    for (size_t i = 0; members[i].name && i + 1 < API_COUNT(ranged); i++) {
        ranged[i] = members[i];
        if (members[i].type == GF_KEY_REGIONS || members[i].required)
            ranged[i].range = key->range;
    }
    return read_object(p, &(gf_key){.members = ranged}, value);
}

static json_t *read_field_object(parser *p, const gf_key *key, json_t *value)
{
    const bool file = json_object_get(value, "file") != NULL;
    const int forms =
        file + !!json_object_get(value, "regions") + !!json_object_get(value, "lognormal");
    const size_t errors = json_array_size(p->errors);
    p->scopes |= file ? GF_FOR_FIELD_FILE : 0;
    json_t *filled = read_form(p, key, gf_field_keys, value);
    p->scopes &= ~(unsigned)GF_FOR_FIELD_FILE;
    if (forms > 1 || (forms == 0 && json_array_size(p->errors) == errors))
        parser_refuse(p, NULL, "must have exactly one of \"file\", \"regions\" and \"lognormal\"");
    return filled;
}

static json_t *read_cell_values(parser *p, const gf_key *key, json_t *value)
{
    const size_t count = json_array_size(value);
    if (json_is_array(json_array_get(value, 0)))
        return parser_refuse(p, NULL, "must be a flat array with one number a cell, x first%s",
                             key->type == GF_KEY_TENSOR ? ", or a tensor {\"xx\", \"xy\", \"yy\"}"
                                                        : "");
    if (count == 0)
        return parser_refuse(p, NULL, "has 0 values, but needs one for each cell");
    if (p->base_cells > 0 && count != p->base_cells)
        return parser_refuse(p, NULL, "has %zu values, but the mesh has %zu cells", count,
                             p->base_cells);
    double *values = parser_allocate(p, count, sizeof *values);
    int refused = 0;
    for (size_t i = 0; values && i < count && refused < MOST_REPORTED; i++) {
        const json_t *item = json_array_get(value, i);
        values[i] = json_number_value(item);
        if (json_is_number(item) && gf_key_allows(key->range, values[i]))
            continue;
        const size_t mark = parser_enter_item(p, i);
        refused += !accept_one_of_many(p, key->range, item);
        parser_leave(p, mark);
    }
    gf_set_array(p->target, p->pointer, values, count);
    free(values);
    return refused ? NULL : json_incref(value);
}

json_t *read_profile(parser *p, const gf_key *key, json_t *value)
{
    return json_is_number(value) ? read_number(p, key, value) : read_formula(p, key, value);
}

json_t *read_field(parser *p, const gf_key *key, json_t *value)
{
    if (json_is_array(value))
        return read_cell_values(p, key, value);
    if (json_is_object(value))
        return read_field_object(p, key, value);
    if (json_is_number(value) || json_is_string(value))
        return read_profile(p, key, value);
    return parser_expected(p, "a number, a formula, an array of numbers or an object", value);
}

json_t *read_porosity(parser *p, const gf_key *key, json_t *value)
{
    p->may_drop_cells = document_find(p->document, "/rock/active");
    json_t *filled = read_field(p, key, value), *member = NULL;
    const char *name = NULL;
    p->may_drop_cells |= json_is_string(filled) || json_object_get(filled, "file");
    for (size_t i = 0; i < json_array_size(filled); i++)
        p->may_drop_cells |= json_number_value(json_array_get(filled, i)) == 0;
    json_object_foreach(json_object_get(filled, "regions"), name, member)
    {
        p->may_drop_cells |= json_number_value(member) == 0;
    }
    return filled;
}

/* True and false become 1 and 0. */
json_t *read_mask(parser *p, const gf_key *key, json_t *value)
{
    if (!json_is_array(value))
        return read_field(p, key, value);
    json_t *numbers = json_copy(value);
    for (size_t i = 0; i < json_array_size(numbers); i++) {
        const json_t *item = json_array_get(numbers, i);
        if (json_is_boolean(item))
            json_array_set_new(numbers, i, json_integer(json_is_true(item)));
    }
    json_t *filled = read_field(p, key, numbers ? numbers : value);
    json_decref(numbers);
    return filled;
}

/* The keys of a field are longer than those of a tensor, and than slips such as "kx" and "Kyy". */
static bool looks_like_tensor(json_t *value)
{
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach(value, name, member)
    {
        if (strlen(name) <= 3 && strpbrk(name, "xyzXYZ"))
            return true;
    }
    return false;
}

json_t *read_tensor(parser *p, const gf_key *key, json_t *value)
{
    if (!looks_like_tensor(value))
        return read_field(p, key, value);
    json_t *filled = read_form(p, key, gf_tensor_keys, value);
    /* NaN unless all are numbers. A tensor that may vanish may also be singular, to round-off. */
    const double bound = sqrt(document_real(json_object_get(filled, "xx"))) *
                         sqrt(document_real(json_object_get(filled, "yy")));
    const double xy = document_real(json_object_get(filled, "xy")), size = fabs(xy);
    if (key->range->above ? size >= bound : size > bound * (1 + 1e-12))
        parser_refuse(p, "xy",
                      "must be smaller than sqrt(xx * yy) = %g for a positive definite tensor, "
                      "got %s",
                      bound, number_text(xy).text);
    return filled;
}
