#include "engine/field/field.h"

#include "engine/formats/properties/property_file.h"
#include "engine/text/decode.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RULE_SIZE = 100, FAULT_SIZE = 240 };

/* The first cell whose value is not allowed, or -1. */
static int find_fault(const gf_field_use *use, const gf_mesh *mesh, const double *values)
{
    for (int k = 0; k < mesh->cells; k++)
        if (!gf_use_allows(use, values[k]))
            return k;
    return -1;
}

static void describe_rule(const gf_field_use *use, double value, char rule[RULE_SIZE])
{
    const char *from = use->above_low ? "above" : "at least";
    if (!isfinite(value))
        (void)snprintf(rule, RULE_SIZE, "must be a finite number, got %s",
                       isnan(value) ? "NaN" : "infinity");
    else if (use->low <= -DBL_MAX)
        (void)snprintf(rule, RULE_SIZE, "must be at most %g, got %.10g", use->high, value);
    else if (use->high >= DBL_MAX)
        (void)snprintf(rule, RULE_SIZE, "must be %s %g, got %.10g", from, use->low, value);
    else
        (void)snprintf(rule, RULE_SIZE, "must be %s %g and at most %g, got %.10g", from, use->low,
                       use->high, value);
}

static void describe_fault(const char *cause, const gf_mesh *mesh, int cell, char fault[FAULT_SIZE])
{
    const gf_point at = gf_plus(mesh->origin, mesh->centroid[cell]);
    (void)snprintf(fault, FAULT_SIZE, "%s in cell %d at (%.10g, %.10g)", cause, mesh->source[cell],
                   at.x, at.y);
}

static gf_status check_range(const gf_field *field, const gf_field_use *use, const gf_mesh *mesh,
                             const double *values, gf_error *error)
{
    const int cell = find_fault(use, mesh, values);
    if (cell < 0)
        return GF_OK;
    char rule[RULE_SIZE];
    char fault[FAULT_SIZE];
    describe_rule(use, values[cell], rule);
    describe_fault(rule, mesh, cell, fault);
    return gf_fail(error, GF_BAD_INPUT, "%s", field->kind == GF_FIELD_NUMBER ? rule : fault);
}

static gf_status from_array(const double *array, size_t count, const gf_mesh *mesh, double *values,
                            gf_error *error)
{
    if (count != (size_t)mesh->source_cells)
        return gf_fail(error, GF_BAD_INPUT, "has %zu values, but the mesh has %d cells", count,
                       mesh->source_cells);
    for (int k = 0; k < mesh->cells; k++)
        values[k] = array[mesh->source[k]];
    return GF_OK;
}

/* A number split in two shifts all that follow it, so one in another layer matters too. */
static gf_status check_file_range(const gf_property_file *file, const double *values)
{
    const gf_mesh *mesh = file->mesh;
    int cell = find_fault(file->use, mesh, values);
    if (cell < 0) {
        if (file->stray.line && !file->stray.kept)
            gf_property_warn(file, "value-out-of-range", file->stray.line,
                             "%.10g, in another layer, is out of range for %s; check that the file "
                             "is sound",
                             file->stray.value, file->use->key);
        return GF_OK;
    }
    char rule[RULE_SIZE] = "there is no value";
    char fault[FAULT_SIZE];
    if (!isnan(values[cell]))
        describe_rule(file->use, values[cell], rule);
    describe_fault(rule, mesh, cell, fault);
    const int line = file->layer.line[file->placed ? cell : mesh->source[cell]];
    if (!file->placed || !isnan(values[cell]))
        return gf_property_fail(file, line, "%s", fault);
    return gf_property_fail(file, line,
                            "%s: the file has %s there, which only an inactive cell "
                            "may have",
                            fault, line ? "no-data" : "no row");
}

/* A message that quotes a file in another code page shows the wrong letters. */
static void explain_code_page(const gf_property_file *file)
{
    gf_error *error = file->error;
    if (!gf_span_is_ascii(gf_span_of(error->message)) && gf_text_has_code_page(file->field->file))
        gf_describe(error, error->status,
                    "%s. The file is not Unicode, so it is read as Windows-1252; if that is wrong, "
                    "save it as UTF-8",
                    error->message);
}

static gf_status from_file(gf_property_file *file, double *values)
{
    const gf_field *field = file->field;
    if (field->layer < 0 || field->column_number < 0)
        return gf_fail(file->error, GF_BAD_INPUT, "layers and columns are counted from 1");
    char *text = NULL;
    size_t length = 0;
    gf_status status = gf_text_decode(field->file, &text, &length, file->error);
    file->text = text;
    if (!status)
        status = gf_read_property(file, values);
    if (!status)
        status = check_file_range(file, values);
    if (status == GF_BAD_INPUT)
        explain_code_page(file);
    gf_layer_free(&file->layer);
    free(text);
    return status;
}

gf_status gf_field_evaluate(const gf_field *field, const gf_field_use *use, const gf_mesh *mesh,
                            const gf_limits *limits, double *values, gf_warnings *warnings,
                            gf_error *error)
{
    gf_status status = GF_OK;
    switch (field->kind) {
    case GF_FIELD_UNSET:
    case GF_FIELD_NUMBER:
        for (int k = 0; k < mesh->cells; k++)
            values[k] = field->kind == GF_FIELD_UNSET ? use->fallback : field->number;
        break;
    case GF_FIELD_FORMULA:
        status = gf_formula_field(field->formula, use, mesh, values, warnings, error);
        break;
    case GF_FIELD_VALUES:
        status = from_array(field->values, field->count, mesh, values, error);
        break;
    case GF_FIELD_FILE:
        status =
            from_file(&(gf_property_file){.field = field,
                                          .use = use,
                                          .mesh = mesh,
                                          .name = field->file.name ? field->file.name : "the file",
                                          .most_bytes = limits ? limits->unpacked_bytes : 0,
                                          .warnings = warnings,
                                          .error = error},
                      values);
        break;
    case GF_FIELD_REGIONS:
        status = gf_regions_fill(field->regions, field->count, mesh, values, error);
        break;
    case GF_FIELD_LOGNORMAL:
        status = gf_lognormal_sample(&field->lognormal, mesh, values, error);
        break;
    default:
        status = gf_fail(error, GF_BAD_INPUT, "unknown kind of field %d", (int)field->kind);
    }
    if (!status)
        status = check_range(field, use, mesh, values, error);
    if (status) {
        char member[sizeof error->key];
        memcpy(member, error->key, sizeof member);
        gf_blame(error, "%s%s%s", use->key, *member ? "/lognormal" : "", member);
    }
    return status;
}
