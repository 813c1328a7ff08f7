#include "api/series.h"

#include "api/document.h"
#include "api/text.h"
#include "engine/gemflow.h"

#include <stdlib.h>
#include <string.h>

struct series {
    json_t *shape;
    size_t columns;
    double *values; /* [row_count][columns] */
    size_t row_count, row_capacity;
};

/* ---- Shapes ---- */

json_t *series_shape(void)
{
    json_t *shape = json_object();
    const gf_result *curve;
    for (size_t i = 0; (curve = gf_result_declared(i)); i++) {
        if ((curve->traits & (GF_RESULT_SERIES | GF_RESULT_OPTIONAL)) == GF_RESULT_SERIES &&
            !strchr(curve->pattern, '.'))
            document_put(&shape, curve->pattern,
                         curve->traits & GF_RESULT_GROUP ? json_object() : json_null());
    }
    return shape;
}

bool series_widen(json_t *shape, const json_t *step)
{
    static const char *const NO_CURVES[] = {"type", "step", "steps", "progress"};
    const bool good = json_object_update(shape, (json_t *)step) == 0;
    for (size_t i = 0; i < API_COUNT(NO_CURVES); i++)
        json_object_del(shape, NO_CURVES[i]);
    return good;
}

size_t series_read_row(json_t *shape, const json_t *step, double *row)
{
    if (!json_is_object(shape) && row)
        *row = document_real(step);
    size_t count = !json_is_object(shape);
    const char *key;
    json_t *part;
    json_object_foreach(shape, key, part)
    {
        count += series_read_row(part, json_object_get(step, key), row ? row + count : NULL);
    }
    return count;
}

size_t series_write_members(FILE *out, json_t *shape, series_curve_writer *write,
                            const void *context, size_t curve)
{
    const char *key, *separator = "";
    json_t *part;
    json_object_foreach(shape, key, part)
    {
        fputs(separator, out);
        separator = ",";
        text_write_json(out, key);
        putc(':', out);
        if (json_is_object(part)) {
            putc('{', out);
            curve = series_write_members(out, part, write, context, curve);
            putc('}', out);
        } else {
            write(out, context, curve++);
        }
    }
    return curve;
}

/* ---- One job's curves ---- */

series *series_create(void)
{
    series *curves = calloc(1, sizeof *curves);
    if (curves && (curves->shape = series_shape()))
        return curves;
    free(curves);
    return NULL;
}

void series_destroy(series *curves)
{
    if (!curves)
        return;
    json_decref(curves->shape);
    free(curves->values);
    free(curves);
}

bool series_add(series *curves, const json_t *step, api_error *error)
{
    if (curves->row_count == 0) {
        if (!series_widen(curves->shape, step))
            return api_no_memory(error);
        curves->columns = series_read_row(curves->shape, NULL, NULL);
    }
    if (curves->row_count == curves->row_capacity) {
        const size_t capacity = 2 * curves->row_capacity + 64;
        double *values = reallocarray(curves->values, capacity, curves->columns * sizeof *values);
        if (!values)
            return api_no_memory(error);
        curves->values = values;
        curves->row_capacity = capacity;
    }
    series_read_row(curves->shape, step, curves->values + curves->row_count++ * curves->columns);
    return true;
}

static void write_curve(FILE *out, const void *context, size_t curve)
{
    const series *curves = context;
    putc('[', out);
    for (size_t row = 0; row < curves->row_count; row++) {
        if (row > 0)
            putc(',', out);
        text_write_number(out, curves->values[row * curves->columns + curve], "null");
    }
    putc(']', out);
}

bool series_write_json(FILE *out, const series *curves, api_error *error)
{
    putc('{', out);
    series_write_members(out, curves->shape, write_curve, curves, 0);
    fputs("}\n", out);
    return text_finish(out, error);
}

/* The names of the curves in the part of a shape that is called `name`. False without memory. */
static bool write_headings(FILE *out, json_t *shape, const char *name, size_t *written)
{
    if (!json_is_object(shape)) {
        fputs((*written)++ ? "," : "", out);
        text_write_csv(out, name);
    }
    const char *key;
    json_t *part;
    json_object_foreach(shape, key, part)
    {
        char *inner;
        if (asprintf(&inner, "%s%s%s", name, *name ? "." : "", key) < 0)
            return false;
        const bool good = write_headings(out, part, inner, written);
        free(inner);
        if (!good)
            return false;
    }
    return true;
}

bool series_write_csv(FILE *out, const series *curves, api_error *error)
{
    if (!write_headings(out, curves->shape, "", &(size_t){0}))
        return api_no_memory(error);
    putc('\n', out);
    for (size_t i = 0; i < curves->row_count * curves->columns; i++) {
        text_write_number(out, curves->values[i], "NaN");
        putc((i + 1) % curves->columns ? ',' : '\n', out);
    }
    return text_finish(out, error);
}
