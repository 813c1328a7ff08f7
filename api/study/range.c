/* The short form for a range of values. */
#include "api/study/keys.h"

#include "api/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this, doubles no longer hold every whole number. */
static const double LARGEST_EXACT = 9007199254740991.0;

/* How far short of a whole number of steps `to` may lie and still be reached. */
static const double STEP_SLACK = 1e-9;

typedef struct range {
    double from, to;
    double step; /* 0 if `count` was given */
    double count;
    bool logarithmic;
} range;

static void read_member(const json_t *object, const char *key, bool required, double *number,
                        const char *pointer, json_t *errors)
{
    const json_t *value = json_object_get(object, key);
    if (json_is_integer(value) && fabs(json_number_value(value)) > LARGEST_EXACT)
        study_refuse(errors, pointer, key, "is too large for a range; list such values one by one");
    else if (json_is_number(value))
        *number = json_number_value(value);
    else if (value || required)
        study_refuse(errors, pointer, key, value ? "must be a number" : "is required");
}

static bool read_range(const json_t *object, range *values, const char *pointer, json_t *errors)
{
    static const char *const keys[] = {"from", "to", "step", "count", "scale", NULL};
    size_t before = json_array_size(errors);
    *values = (range){.step = NAN, .count = NAN};
    study_check_keys(object, keys, pointer, errors);
    read_member(object, "from", true, &values->from, pointer, errors);
    read_member(object, "to", true, &values->to, pointer, errors);
    read_member(object, "step", false, &values->step, pointer, errors);
    read_member(object, "count", false, &values->count, pointer, errors);
    const json_t *scale = json_object_get(object, "scale");
    const char *name = json_is_string(scale) ? json_string_value(scale) : "";
    values->logarithmic = strcmp(name, "log") == 0;
    if (scale && !values->logarithmic && strcmp(name, "linear") != 0)
        study_refuse(errors, pointer, "scale", "must be \"linear\" or \"log\"");
    return json_array_size(errors) == before;
}

static bool check_counted(range *values, const char *pointer, json_t *errors)
{
    if (!isnan(values->step))
        return study_refuse(errors, pointer, "count", "give either step or count, not both");
    if (values->count < 2 || values->count != floor(values->count))
        return study_refuse(errors, pointer, "count", "must be a whole number from 2 up, got %s",
                            number_text(values->count).text);
    if (values->logarithmic && !(values->from > 0 && values->to > 0))
        return study_refuse(errors, pointer, "scale", "\"log\" needs from and to above 0");
    values->step = 0;
    return true;
}

static bool count_steps(range *values, const char *pointer, json_t *errors)
{
    double span = values->to - values->from;
    if (values->logarithmic)
        return study_refuse(errors, pointer, "count", "is required with \"scale\": \"log\"");
    if (isnan(values->step) && (values->from != floor(values->from) || span != floor(span)))
        return study_refuse(errors, pointer, NULL,
                            "needs step or count, as from and to are not both whole numbers");
    if (isnan(values->step))
        values->step = 1;
    if (values->step == 0 || span / values->step < 0)
        return study_refuse(errors, pointer, "step", "steps of %s do not lead from %s to %s",
                            number_text(values->step).text, number_text(values->from).text,
                            number_text(values->to).text);
    values->count = floor(span / values->step + STEP_SLACK) + 1;
    return true;
}

/* Drops the digits that are only rounding: 0.1 + 0.2 is to be 0.3, and -0.3 + 3 × 0.1 is to be 0.
 * `size` is that of the numbers that `value` came from. */
static double tidy(double value, double size)
{
    if (value == floor(value))
        return value;
    int digits = 13 - (int)(floor(log10(size)) - floor(log10(fabs(value))));
    if (digits < 0)
        return 0;
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.*e", digits, value);
    return strtod(text, NULL);
}

static double value_at(const range *values, double k)
{
    double last = values->count - 1;
    if (k == 0 || (k == last && values->step == 0))
        return k == 0 ? values->from : values->to;
    if (values->logarithmic) {
        double value = values->from * pow(values->to / values->from, k / last);
        return tidy(value, value);
    }
    double offset = values->step ? k * values->step : k * (values->to - values->from) / last;
    double value = values->from + offset;
    return tidy(value, fmax(fabs(values->from), fabs(value)));
}

json_t *study_expand_range(const json_t *object, size_t most, const char *pointer, json_t *errors)
{
    range values;
    if (!read_range(object, &values, pointer, errors) ||
        !(isnan(values.count) ? count_steps : check_counted)(&values, pointer, errors))
        return NULL;
    if (values.count > (double)most) {
        study_refuse(errors, pointer, NULL,
                     "has %s values, past the limit of %zu members of a study (--max-study)",
                     number_text(values.count).text, most);
        return NULL;
    }
    json_t *list = json_array();
    for (size_t k = 0; k < (size_t)values.count; k++) {
        double value = value_at(&values, (double)k);
        bool whole = value == floor(value) && fabs(value) <= LARGEST_EXACT;
        if (json_array_append_new(list,
                                  whole ? json_integer((json_int_t)value) : json_real(value))) {
            study_refuse(errors, pointer, NULL, "its values are too large to work out");
            json_decref(list);
            return NULL;
        }
    }
    return list;
}
