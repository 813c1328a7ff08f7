/* Reads a field from a CSV file or a file of plain numbers. */
#include "engine/properties/notes.h"
#include "engine/properties/places.h"
#include "engine/text/numerals.h"

#include <stdio.h>
#include <string.h>

/* Walks down one column, or along every row. */
typedef struct walk {
    const gf_sheet *sheet;
    size_t column; /* or GF_NO_COLUMN */
    size_t row, next;
    gf_span cell;
    int line;
} walk;

static walk start_walk(const gf_sheet *sheet, size_t column)
{
    return (walk){.sheet = sheet, .column = column, .row = sheet->first};
}

/* Along rows, an empty cell between two commas or semicolons is a missing value. Empty cells at the
 * start of a row, or between tabs, are only layout. */
static bool step_on(walk *w)
{
    const gf_table *table = &w->sheet->table;
    if (w->row == table->row_count)
        return false;
    const gf_row *row = &table->rows[w->row];
    w->line = row->line;
    if (w->column != GF_NO_COLUMN) {
        w->cell = gf_table_cell(table, w->row++, w->column);
        return true;
    }
    const bool skip_empty = !w->next || table->delimiter == '\t';
    do
        w->cell = gf_table_cell(table, w->row, w->next++);
    while (skip_empty && !w->cell.length);
    if (w->next == row->width) {
        w->row++;
        w->next = 0;
    }
    return true;
}

static gf_marks survey_marks(const gf_sheet *sheet, size_t column)
{
    gf_marks marks = {0};
    for (walk w = start_walk(sheet, column); step_on(&w);)
        gf_marks_add(&marks, w.cell, w.line);
    return marks;
}

/* From the column itself; else from the rest of the sheet; else from the delimiter. */
static gf_status find_decimal_mark(const gf_reading *reading, const gf_sheet *sheet, size_t column,
                                   char *decimal)
{
    const gf_marks own = survey_marks(sheet, column);
    *decimal = gf_marks_decimal(&own);
    if (*decimal)
        return GF_OK;
    const gf_marks all = survey_marks(sheet, GF_NO_COLUMN);
    *decimal = gf_marks_decimal(&all);
    if (*decimal)
        return GF_OK;
    const bool semicolons = sheet->table.delimiter == ';';
    *decimal = own.doubtful_mark;
    if (*decimal == ',' && !semicolons)
        return gf_reading_refuse_marks(reading, &own);
    if (semicolons)
        gf_reading_warn(reading, "decimal-comma", own.doubtful_line,
                        "the mark in \"%.*s\" is read as the decimal mark, though it may set off "
                        "thousands: no other number shows which",
                        GF_SHOWN(own.doubtful));
    return GF_OK;
}

/* Without delimiters to hold their places, a short row would shift its cells to the left. */
static gf_status check_full_rows(const gf_reading *reading, const gf_sheet *sheet)
{
    const gf_table *table = &sheet->table;
    const size_t width = table->rows[sheet->first].width;
    for (size_t row = sheet->first; row < table->row_count; row++)
        if (table->rows[row].width != width)
            return gf_reading_fail(reading, table->rows[row].line,
                                   "the row has %zu cells, but line %d has %zu",
                                   table->rows[row].width, table->rows[sheet->first].line, width);
    return GF_OK;
}

gf_status gf_sheet_value(const gf_reading *reading, const gf_sheet *sheet, gf_span cell, int line,
                         char decimal, double *value)
{
    *value = NAN;
    if (!gf_numeral_value(cell, decimal, value) && !gf_is_missing(cell))
        return gf_reading_fail(reading, line, "\"%.*s\" %s", GF_SHOWN(cell),
                               gf_is_numeral(cell)
                                   ? "has another decimal mark than the other numbers"
                                   : "is not a number");
    if (gf_marks_no_data(*value) || (sheet->gslib && (*value == -999 || *value <= -1e21)))
        *value = NAN;
    return GF_OK;
}

/* A matrix with the mesh's shape several times over is a finer grid sooner than layers. */
static gf_status check_resolution(const gf_reading *reading, const gf_sheet *sheet)
{
    const size_t columns = gf_grid_columns(reading->mesh), rows = gf_sheet_rows(sheet);
    const size_t finer = columns ? sheet->width / columns : 0;
    if (finer < 2 || sheet->width != finer * columns || sheet->values != rows * sheet->width ||
        rows * columns != finer * (size_t)reading->mesh->source_cells)
        return GF_OK;
    if (!reading->field->layer)
        return gf_reading_fail(reading, 0,
                               "it has %zu rows of %zu values, and the mesh as given %zu rows of "
                               "%zu cells; a finer grid must say where it lies, as an ESRI ASCII "
                               "grid does",
                               rows, sheet->width, rows / finer, columns);
    gf_reading_warn(reading, "cell-order", 0,
                    "its %zu rows of %zu values are read as %zu layers; check that they are not "
                    "one finer grid",
                    rows, sheet->width, finer * finer);
    return GF_OK;
}

static gf_status read_values(gf_reading *reading, const gf_sheet *sheet, size_t column,
                             char decimal)
{
    const size_t offset = gf_reading_offset(reading);
    size_t count = 0;
    for (walk w = start_walk(sheet, column); step_on(&w); count++) {
        double value = NAN;
        if (gf_sheet_value(reading, sheet, w.cell, w.line, decimal, &value))
            return GF_BAD_INPUT;
        gf_reading_notice(reading, count, value, w.line);
        if (count - offset < (size_t)reading->mesh->source_cells) {
            reading->layer.value[count - offset] = value;
            reading->layer.line[count - offset] = w.line;
        }
    }
    if (column == GF_NO_COLUMN && check_resolution(reading, sheet))
        return GF_BAD_INPUT;
    const gf_table *table = &sheet->table;
    char what[40] = "it";
    char note[160];
    if (column != GF_NO_COLUMN && sheet->width > 1)
        (void)snprintf(what, sizeof what, "column %zu", column + 1);
    const int length =
        snprintf(note, sizeof note, "they stand on lines %d to %d", table->rows[sheet->first].line,
                 table->rows[table->row_count - 1].line);
    if (column == GF_NO_COLUMN && sheet->values == sheet->width * gf_sheet_rows(sheet))
        (void)snprintf(note + length, sizeof note - (size_t)length, ", in %zu rows of %zu%s",
                       gf_sheet_rows(sheet), sheet->width,
                       sheet->width == 3 ? ". If those are points, head them x, y and value" : "");
    return gf_reading_check_count(reading, count, what, note);
}

/* Three columns without headings are x, y and a value if the first two fit the mesh. */
static gf_status try_xyz(gf_reading *reading, const gf_sheet *sheet)
{
    const gf_marks marks = survey_marks(sheet, GF_NO_COLUMN);
    const char decimal = gf_marks_decimal(&marks);
    if (!gf_sheet_may_be_xyz(reading, sheet) ||
        (!decimal && (marks.doubtful_mark == ',' || sheet->table.delimiter == ';')))
        return GF_OK;
    return gf_sheet_place(reading, sheet, 2, decimal == ',' ? ',' : '.');
}

static gf_status read_column(gf_reading *reading, const gf_sheet *sheet)
{
    size_t column = GF_NO_COLUMN;
    char decimal = '.';
    gf_status status = gf_sheet_choose(reading, sheet, &column);
    if (!status && column != GF_NO_COLUMN &&
        (sheet->table.delimiter == ' ' || (sheet->table.delimiter == ',' && !sheet->first)))
        status = check_full_rows(reading, sheet);
    if (!status)
        status = find_decimal_mark(reading, sheet, column, &decimal);
    if (!status && column != GF_NO_COLUMN)
        status = gf_sheet_place(reading, sheet, column, decimal);
    if (!status && !reading->placed)
        status = read_values(reading, sheet, column, decimal);
    if (!status && column == GF_NO_COLUMN)
        gf_reading_check_transposed(reading, gf_sheet_rows(sheet), sheet->width);
    return status;
}

/* The headings of a table of several columns are no note: most are about other columns. */
static gf_status check_notes(const gf_reading *reading, const gf_sheet *sheet)
{
    const gf_table *table = &sheet->table;
    const char *headings = sheet->width > 1 ? gf_sheet_heading(sheet, 0).at : NULL;
    gf_status status = GF_OK;
    for (size_t i = 0; !status && i < sheet->first + sheet->notes; i++) {
        const bool below = i >= sheet->first;
        const size_t row = below ? table->row_count + i - sheet->first : i;
        const gf_note note = {gf_table_cell(table, row, 0).at, table->rows[row].line,
                              table->rows[row].comment, below};
        if (note.at != headings || table->delimiter == ' ')
            status = gf_check_note(reading, note);
    }
    return status;
}

/* A note that is refused is the likelier cause of any other fault. */
static gf_status read_sheet(gf_reading *reading, const gf_sheet *sheet)
{
    gf_status status = try_xyz(reading, sheet);
    if (!status && !reading->placed)
        status = read_column(reading, sheet);
    return check_notes(reading, sheet) ? GF_BAD_INPUT : status;
}

gf_status gf_read_table(gf_reading *reading)
{
    gf_sheet sheet = {0};
    gf_status status = gf_sheet_read(reading, &sheet);
    if (!status)
        status = read_sheet(reading, &sheet);
    gf_table_free(&sheet.table);
    return status;
}
