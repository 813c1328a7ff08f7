/* A snapshot as CSV: a row a cell. */
#include "api/number.h"
#include "api/results/store.h"
#include "api/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Scripts count on these places, so other arrays follow. The first five are always there, with NaN
 * for the pressure of a model that has none. */
enum { ALWAYS = 5 };
static const char LEADING[] =
    "x,y,area,concentration,pressure,velocity_x,velocity_y,porosity,"
    "permeability_xx,permeability_xy,permeability_yy,retardation,cell,alpha";

typedef struct column {
    const char *name;
    double block[STORE_BLOCK];
} column;

/* `leading` is a copy of LEADING, which it cuts into names. Returns how many columns there are. */
static size_t name_columns(const results *stored, char *leading, column *columns)
{
    size_t count = 0;
    for (const char *name; (name = strsep(&leading, ","));)
        if (count < ALWAYS || store_find(stored, name))
            columns[count++].name = name;
    const store_set others = {STORE_PER_CELL, .except = LEADING};
    STORE_EACH (array, stored, others)
        columns[count++].name = array->name;
    return count;
}

/* `line` has room for a row. */
static void write_rows(FILE *out, const column *columns, size_t count, size_t rows, char *line)
{
    for (size_t row = 0; row < rows; row++) {
        char *end = line;
        for (size_t i = 0; i < count; i++) {
            const double value = columns[i].block[row];
            end = isfinite(value) ? end + number_format(value, end) : stpcpy(end, "NaN");
            *end++ = i + 1 < count ? ',' : '\n';
        }
        fwrite(line, 1, (size_t)(end - line), out);
    }
}

bool results_write_csv(FILE *out, const results *stored, size_t index,
                       const results_options *options, api_error *error)
{
    (void)options;
    if (!store_select(stored, index, NULL, STORE_PER_CELL, &(store_set){0}, error))
        return false;
    char leading[sizeof LEADING];
    column *columns = calloc(stored->array_count + ALWAYS, sizeof *columns);
    char *line = calloc(stored->array_count + ALWAYS, NUMBER_SIZE);
    bool good = (columns && line) || api_no_memory(error);
    const size_t count =
        good ? name_columns(stored, memcpy(leading, LEADING, sizeof leading), columns) : 0;
    for (size_t i = 0; i < count; i++) {
        text_write_csv(out, columns[i].name);
        putc(i + 1 < count ? ',' : '\n', out);
    }
    for (size_t first = 0; good && first < stored->cells && !ferror(out); first += STORE_BLOCK) {
        const size_t rows = store_block(first, stored->cells);
        for (size_t i = 0; good && i < count; i++)
            good = store_read_numbers(stored, index, columns[i].name, first, rows, columns[i].block,
                                      error);
        if (good)
            write_rows(out, columns, count, rows, line);
    }
    free(columns);
    free(line);
    return good && text_finish(out, error);
}
