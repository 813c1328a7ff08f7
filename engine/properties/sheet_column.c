/* Which column of a sheet a field means. */
#include "engine/properties/places.h"
#include "engine/text/name.h"
#include "engine/text/numerals.h"

#include <string.h>

/* Headings that mean a field, by the GRDECL keyword that would. */
static const struct {
    const char *keyword, *headings;
} usual_headings[] = {
    {"PORO", "poro porosity phi"},
    {"PERMX", "permx permeability_xx kxx kx permeability perm"},
    {"PERMY", "permy permeability_yy kyy ky"},
    {"PERMXY", "permxy permeability_xy kxy"},
    {"ACTNUM", "actnum active"},
};

/* "perm (mD)" is "perm". */
static gf_span without_unit(gf_span heading)
{
    size_t length = 0;
    while (length < heading.length && !strchr("([,/", heading.at[length]))
        length++;
    return gf_span_trim((gf_span){heading.at, length});
}

/* Cut at spaces, a title has as many words as it likes. */
static bool heads_columns(const gf_sheet *sheet, size_t row)
{
    const size_t width = sheet->table.rows[row].width;
    return sheet->table.delimiter == ' ' ? width == sheet->width : width >= sheet->width;
}

/* The row of headings just above the data, or above their units; SIZE_MAX if there is none. */
static size_t heading_row(const gf_sheet *sheet)
{
    const size_t first = sheet->first;
    if (first >= 2 && gf_holds_units(&sheet->table, first - 1) && heads_columns(sheet, first - 2))
        return first - 2;
    return first >= 1 && heads_columns(sheet, first - 1) ? first - 1 : SIZE_MAX;
}

gf_span gf_sheet_heading(const gf_sheet *sheet, size_t column)
{
    const size_t row = heading_row(sheet);
    return row == SIZE_MAX ? (gf_span){"", 0} : gf_table_cell(&sheet->table, row, column);
}

size_t gf_sheet_column(const gf_sheet *sheet, const char *names)
{
    const size_t row = heading_row(sheet);
    size_t found = GF_NO_COLUMN;
    for (size_t j = 0; row != SIZE_MAX && j < sheet->width; j++) {
        if (!gf_span_in(without_unit(gf_table_cell(&sheet->table, row, j)), names))
            continue;
        if (found != GF_NO_COLUMN)
            return GF_NO_COLUMN;
        found = j;
    }
    return found;
}

static void list_headings(const gf_sheet *sheet, size_t row, char *list, size_t size)
{
    for (size_t j = 0; j < sheet->table.rows[row].width; j++)
        gf_list_name(list, size, gf_table_cell(&sheet->table, row, j));
}

typedef enum likeness { UNLIKE, BUT_FOR_UNIT, BUT_FOR_SPELLING, IDENTICAL } likeness;

static likeness compare(gf_span heading, const gf_name *name)
{
    if (heading.length == name->text.length &&
        memcmp(heading.at, name->text.at, heading.length) == 0)
        return IDENTICAL;
    if (gf_name_matches(name, heading))
        return BUT_FOR_SPELLING;
    return gf_name_matches(name, without_unit(heading)) ? BUT_FOR_UNIT : UNLIKE;
}

typedef struct match {
    likeness likeness;
    size_t row, column;
    bool twice;
} match;

static match find_heading(const gf_sheet *sheet, const gf_name *name)
{
    const gf_table *table = &sheet->table;
    match best = {UNLIKE, 0, 0, false};
    for (size_t row = sheet->first; row-- > 0;) {
        const gf_span start = gf_table_cell(table, row, 0);
        const gf_span end = gf_table_cell(table, row, table->rows[row].width - 1);
        const gf_span whole = {start.at, (size_t)(end.at - start.at) + end.length};
        if (sheet->width == 1 && compare(whole, name))
            return (match){IDENTICAL, row, 0, false};
        for (size_t j = 0; j < table->rows[row].width; j++) {
            const likeness found = compare(gf_table_cell(table, row, j), name);
            if (found > best.likeness &&
                (!best.likeness || row == best.row || !heads_columns(sheet, best.row)))
                best = (match){found, row, j, false};
            else if (found && found == best.likeness && row == best.row)
                best.twice = true;
        }
    }
    return best;
}

static gf_status choose_named(const gf_reading *reading, const gf_sheet *sheet, gf_span name,
                              size_t *column)
{
    const gf_table *table = &sheet->table;
    gf_name sought = gf_name_create(name);
    const match best = find_heading(sheet, &sought);
    gf_name_free(&sought);
    if (!sheet->first)
        return gf_reading_fail(reading, 0,
                               "it has no heading \"%.*s\", nor any other; give \"column\" as a "
                               "number from 1 to %zu, or leave it out",
                               GF_SHOWN(name), sheet->width);
    if (!best.likeness) {
        const size_t row = heading_row(sheet) == SIZE_MAX ? sheet->first - 1 : heading_row(sheet);
        char list[300] = "";
        list_headings(sheet, row, list, sizeof list);
        return gf_reading_fail(reading, table->rows[row].line,
                               "no column is headed \"%.*s\"; the headings are %s", GF_SHOWN(name),
                               list);
    }
    const gf_row *headings = &table->rows[best.row];
    if (best.twice)
        return gf_reading_fail(reading, headings->line,
                               "two columns are headed \"%.*s\"; give \"column\" as a number",
                               GF_SHOWN(name));
    *column = sheet->width == 1 && table->delimiter == ' ' ? 0 : best.column;
    if (sheet->width == 1 || heads_columns(sheet, best.row))
        return GF_OK;
    if (headings->width == 1 && !reading->field->column) { /* a keyword above its numbers */
        *column = GF_NO_COLUMN;
        return GF_OK;
    }
    size_t row = sheet->first;
    while (table->rows[row].width < sheet->width)
        row++;
    return gf_reading_fail(
        reading, table->rows[row].line, "the row has %zu cells, but line %d has %zu headings; %s",
        sheet->width, headings->line, headings->width,
        table->delimiter == ',' ? "with decimal commas, save the file with semicolons"
                                : "give \"column\" as a number");
}

static size_t column_for_use(const gf_field_use *use, const gf_sheet *sheet)
{
    for (size_t i = 0; use->keyword && i < GF_COUNT(usual_headings); i++)
        if (strcmp(use->keyword, usual_headings[i].keyword) == 0)
            return gf_sheet_column(sheet, usual_headings[i].headings);
    const char *slash = strrchr(use->key, '/');
    const char *name = slash ? slash + 1 : use->key;
    return gf_sheet_column(sheet, strcmp(name, "initial") == 0 ? "initial concentration c" : name);
}

static bool holds_numbers(const gf_sheet *sheet, size_t column)
{
    for (size_t row = sheet->first; row < sheet->table.row_count; row++) {
        const gf_span cell = gf_table_cell(&sheet->table, row, column);
        if (!gf_is_missing(cell))
            return gf_is_numeral(cell);
    }
    return false;
}

/* The one column of numbers that says no place, or GF_NO_COLUMN. `z` and `k` may be either. */
static size_t only_column(const gf_sheet *sheet, size_t headings)
{
    enum { WIDEST = 64 };
    size_t found = GF_NO_COLUMN, last_resort = GF_NO_COLUMN;
    for (size_t j = 0; sheet->width <= WIDEST && j < sheet->width; j++) {
        const gf_span heading = without_unit(gf_sheet_heading(sheet, j));
        const gf_place place = gf_heading_place(heading);
        if ((headings != SIZE_MAX && !heading.length) || !holds_numbers(sheet, j))
            continue;
        const bool index = place == GF_PLACE_K && j > 0 && j + 1 < sheet->width &&
                           gf_heading_place(gf_sheet_heading(sheet, j - 1)) == GF_PLACE_J;
        if (place == GF_PLACE_Z && j == 2 && sheet->width == 3)
            last_resort = j;
        if (index || (place != GF_PLACES && place != GF_PLACE_K))
            continue;
        if (found != GF_NO_COLUMN)
            return GF_NO_COLUMN;
        found = j;
    }
    return found == GF_NO_COLUMN ? last_resort : found;
}

/* No column stands out: all the numbers are meant, unless only a column would fit the mesh. */
static gf_status choose_all(const gf_reading *reading, const gf_sheet *sheet, size_t headings)
{
    const gf_places places = gf_sheet_places(sheet, GF_NO_COLUMN);
    const bool placed = gf_places_are_paired(&places);
    if (placed && sheet->width == 2)
        return gf_reading_fail(reading, 0, "its two columns give places, and none gives values");
    const bool may_be_table = placed || gf_reading_fits(reading, gf_sheet_rows(sheet));
    const bool may_be_list = gf_reading_fits(reading, sheet->values);
    if (may_be_list && (may_be_table || headings != SIZE_MAX))
        gf_reading_warn(reading, "assumed-column", 0,
                        "all its numbers are read, row by row; if its %zu columns are different "
                        "things, choose one with \"column\"",
                        sheet->width);
    if (!may_be_table || (headings == SIZE_MAX && may_be_list))
        return GF_OK;
    char list[300] = "";
    if (headings != SIZE_MAX)
        list_headings(sheet, headings, list, sizeof list);
    return gf_reading_fail(reading, 0,
                           "it has %zu values in %zu columns, and the mesh has %d cells; choose a "
                           "column with \"column\": %s%sa number from 1 to %zu",
                           sheet->values, sheet->width, reading->mesh->source_cells, list,
                           *list ? " or " : "", sheet->width);
}

/* Between spaces, a title may happen to have one word for each column. */
static bool is_title(const gf_sheet *sheet, size_t row)
{
    const gf_places places = gf_sheet_places(sheet, GF_NO_COLUMN);
    if (sheet->table.delimiter != ' ' || sheet->gslib || gf_places_are_paired(&places))
        return false;
    for (size_t j = 0; j < sheet->width; j++)
        if (gf_span_in(gf_table_cell(&sheet->table, row, j), "x y i j cell id index"))
            return false;
    return true;
}

static void warn_of_assumed_column(const gf_reading *reading, const gf_sheet *sheet, size_t row,
                                   size_t column)
{
    gf_reading_warn(reading, "assumed-column", sheet->table.rows[row].line,
                    "the column \"%.*s\" is taken for %s; say so with \"column\"",
                    GF_SHOWN(gf_table_cell(&sheet->table, row, column)), reading->use->key);
}

/* Whether a row is the usual heading of another property. Any permeability may serve for another,
 * and porosity for `active`. */
static bool names_another_field(const gf_field_use *use, const gf_table *table, size_t row)
{
    const gf_span start = gf_table_cell(table, row, 0);
    const gf_span heading = without_unit((gf_span){start.at, strcspn(start.at, "\"\n")});
    const char *wanted = use->keyword ? use->keyword : "";
    for (size_t i = 0; strcmp(wanted, "ACTNUM") != 0 && i < GF_COUNT(usual_headings); i++)
        if (gf_span_in(heading, usual_headings[i].headings))
            return strncmp(wanted, usual_headings[i].keyword, strlen("PERM")) != 0;
    return false;
}

static gf_status choose_unnamed(const gf_reading *reading, const gf_sheet *sheet, size_t *column)
{
    const size_t cells = (size_t)reading->mesh->source_cells;
    const size_t headings = heading_row(sheet);
    const bool one_each = sheet->values == cells && gf_sheet_rows(sheet) != cells;
    *column = sheet->width == 1 ? 0 : GF_NO_COLUMN;
    if (sheet->width == 1 || (one_each && headings == SIZE_MAX)) {
        for (size_t row = 0; row < sheet->first; row++)
            if (names_another_field(reading->use, &sheet->table, row))
                warn_of_assumed_column(reading, sheet, row, 0);
        return GF_OK;
    }
    const size_t usual = column_for_use(reading->use, sheet);
    const bool titled = one_each && is_title(sheet, headings);
    if (!titled)
        *column = usual == GF_NO_COLUMN ? only_column(sheet, headings) : usual;
    if (*column != usual && *column != GF_NO_COLUMN && headings != SIZE_MAX &&
        gf_heading_place(gf_sheet_heading(sheet, *column)) != GF_PLACE_Z)
        warn_of_assumed_column(reading, sheet, headings, *column);
    if (*column != GF_NO_COLUMN || (titled && usual == GF_NO_COLUMN))
        return GF_OK;
    return choose_all(reading, sheet, headings);
}

bool gf_sheet_may_be_xyz(const gf_reading *reading, const gf_sheet *sheet)
{
    const gf_field *field = reading->field;
    const gf_places places = gf_sheet_places(sheet, GF_NO_COLUMN);
    return !field->column && !field->keyword && !field->column_number && sheet->width == 3 &&
           sheet->values == 3 * gf_sheet_rows(sheet) && !gf_places_are_paired(&places) &&
           column_for_use(reading->use, sheet) == GF_NO_COLUMN &&
           (heading_row(sheet) == SIZE_MAX || is_title(sheet, heading_row(sheet)));
}

gf_status gf_sheet_choose(const gf_reading *reading, const gf_sheet *sheet, size_t *column)
{
    const gf_field *field = reading->field;
    const char *name = field->column ? field->column : field->keyword;
    if (name && (field->column || !field->column_number))
        return choose_named(reading, sheet, gf_span_trim(gf_span_of(name)), column);
    if (!field->column_number)
        return choose_unnamed(reading, sheet, column);
    *column = (size_t)field->column_number - 1;
    if (*column >= sheet->width)
        return gf_reading_fail(reading, 0, "there is no column %d; they run from 1 to %zu",
                               field->column_number, sheet->width);
    return GF_OK;
}
