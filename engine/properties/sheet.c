#include "engine/properties/sheet.h"

#include "engine/properties/places.h"
#include "engine/text/decode.h"
#include "engine/text/numerals.h"

#include <ctype.h>
#include <string.h>

enum { MOST_NOTES = 30 }; /* rows with numbers that may stand above the headings */

bool gf_is_missing(gf_span cell)
{
    return !cell.length || *cell.at == '#' || gf_span_in(cell, "nan -nan na n/a null none - inf");
}

bool gf_holds_units(const gf_table *table, size_t row)
{
    static const char units[] = "- % m ft mD m2 m/s m/d m/day ft/d ft/day fraction";
    for (size_t j = 0; j < table->rows[row].width; j++) {
        const gf_span cell = gf_table_cell(table, row, j);
        if (cell.length && (strchr("([", *cell.at) || gf_span_in(cell, units)))
            return true;
    }
    return false;
}

static size_t count_numerals(const gf_table *table, size_t row)
{
    size_t count = 0;
    for (size_t j = 0; !table->rows[row].comment && j < table->rows[row].width; j++)
        count += gf_is_numeral(gf_table_cell(table, row, j));
    return count;
}

static bool has_words(const gf_table *table, size_t row)
{
    for (size_t j = 0; j < table->rows[row].width; j++) {
        const gf_span cell = gf_table_cell(table, row, j);
        if (!gf_is_numeral(cell) && !gf_is_missing(cell))
            return true;
    }
    return false;
}

/* Whether `row` has no words where `model` has numbers. */
static bool resembles(const gf_table *table, size_t row, size_t model)
{
    bool alike = false;
    for (size_t j = 0; !table->rows[row].comment && j < table->rows[row].width; j++) {
        const gf_span cell = gf_table_cell(table, row, j);
        if (!cell.length || !gf_is_numeral(gf_table_cell(table, model, j)))
            continue;
        if (!gf_is_numeral(cell) && !gf_is_missing(cell))
            return false;
        alike = true;
    }
    return alike;
}

/* A row that is surely data: the middle one of those that hold numbers. SIZE_MAX if none does. */
static size_t find_model_row(const gf_table *table)
{
    for (size_t row = table->row_count / 2; row < table->row_count; row++)
        if (count_numerals(table, row))
            return row;
    for (size_t row = table->row_count / 2; row-- > 0;)
        if (count_numerals(table, row))
            return row;
    return SIZE_MAX;
}

static void drop_comments(gf_sheet *sheet)
{
    gf_table *table = &sheet->table;
    size_t kept = sheet->first;
    for (size_t row = sheet->first; row < table->row_count; row++)
        if (!table->rows[row].comment)
            table->rows[kept++] = table->rows[row];
    table->row_count = kept;
}

static bool is_prose(const gf_table *table, size_t row)
{
    return (has_words(table, row) || gf_holds_units(table, row)) && !count_numerals(table, row);
}

static size_t count_filled(const gf_table *table, size_t first, size_t end)
{
    size_t count = 0;
    for (size_t row = first; row < end; row++)
        for (size_t j = 0; j < table->rows[row].width; j++)
            count += gf_table_cell(table, row, j).length > 0;
    return count;
}

static bool rows_fit(const gf_reading *reading, const gf_table *table, size_t first, size_t end)
{
    return gf_reading_fits(reading, end - first) ||
           gf_reading_fits(reading, count_filled(table, first, end));
}

/* Whether the rows from `first` on have headings that say where they lie, so that any number of
 * them may be right. */
static bool is_placed(const gf_sheet *sheet, size_t first)
{
    gf_sheet rest = *sheet;
    rest.first = first;
    rest.width = sheet->table.rows[first].width;
    const gf_places places = gf_sheet_places(&rest, GF_NO_COLUMN);
    return gf_places_are_paired(&places);
}

/* Rows above a line of words, and rows of words at the end, are notes only if the count then comes
 * out right. Otherwise they stay, and the error names the line. */
static void drop_notes(const gf_reading *reading, gf_sheet *sheet, size_t model)
{
    gf_table *table = &sheet->table;
    size_t first = sheet->first;
    size_t end = table->row_count;
    for (size_t row = first; row < model && row < sheet->first + MOST_NOTES; row++)
        if (is_prose(table, row))
            first = row + 1;
    while (end > model + 1 && has_words(table, end - 1) && !resembles(table, end - 1, model))
        end--;
    const bool trimmed = first > sheet->first || end < table->row_count;
    const bool mistyped = end < table->row_count && gf_is_numeral(gf_table_cell(table, end, 0));
    if (trimmed && ((is_placed(sheet, first) && !mistyped) ||
                    (!gf_reading_fits(reading, gf_sheet_rows(sheet)) &&
                     rows_fit(reading, table, first, end)))) {
        sheet->first = first;
        sheet->notes = table->row_count - end;
        table->row_count = end;
    }
}

/* A first row with a mistyped number passes for a heading. If the count wants it, it is data, and
 * the error then names that number. */
static void reclaim_first_row(const gf_reading *reading, gf_sheet *sheet)
{
    const gf_table *table = &sheet->table;
    if (!sheet->first || is_placed(sheet, sheet->first))
        return;
    const size_t row = sheet->first - 1;
    if (count_numerals(table, row) && is_placed(sheet, row))
        sheet->first = row;
    if (sheet->first == row || rows_fit(reading, table, sheet->first, table->row_count))
        return;
    const gf_span start = gf_table_cell(table, row, 0);
    const bool digits = strcspn(start.at, "0123456789") < start.length;
    const bool numeric =
        count_numerals(table, row) || (digits && (row || !isalpha((unsigned char)*start.at)));
    if (numeric && !table->rows[row].comment && rows_fit(reading, table, row, table->row_count))
        sheet->first = row;
}

/* GSLIB's files have a title, the number of columns, and a line for the name of each. Those lines
 * become one row of headings. */
static bool join_gslib_headings(gf_sheet *sheet)
{
    gf_table *table = &sheet->table;
    const size_t top = table->rows[0].line == 2 ? 0 : 1;
    double number = 0;
    if (table->row_count < top + 3 || table->rows[top].line != 2 ||
        !gf_span_number(gf_table_cell(table, top, 0), '.', &number) || number < 1 ||
        number != floor(number) || number > (double)(table->row_count - top - 2))
        return false;
    const size_t count = (size_t)number, data = top + 1 + count;
    if (table->rows[data].width != count || has_words(table, data) || (top && !has_words(table, 0)))
        return false;
    for (size_t row = top + 1; row < data; row++)
        if (!isalpha((unsigned char)*gf_table_cell(table, row, 0).at) || !has_words(table, row))
            return false;
    gf_row *headings = &table->rows[top + 1];
    for (size_t j = 0; j < count; j++)
        table->cells[headings->first + j] = gf_table_cell(table, top + 1 + j, 0);
    headings->width = count;
    table->rows[0] = *headings;
    table->row_count -= data - 1;
    memmove(table->rows + 1, table->rows + data, (table->row_count - 1) * sizeof *table->rows);
    return true;
}

static gf_status lay_out(const gf_reading *reading, char delimiter, gf_sheet *sheet)
{
    gf_table *table = &sheet->table;
    gf_error fault;
    const gf_status status =
        gf_table_split(reading->text, delimiter, reading->most_bytes, table, &fault);
    if (status)
        return gf_fail(reading->error, status, "%s: %s", reading->name, fault.message);
    sheet->notes = 0;
    sheet->gslib = table->row_count && join_gslib_headings(sheet);
    const size_t model = find_model_row(table);
    if (model == SIZE_MAX)
        return gf_reading_fail(reading, 0, "it has 0 values, but the mesh has %d cells",
                               reading->mesh->source_cells);
    sheet->first = 0;
    while (!resembles(table, sheet->first, model))
        sheet->first++;
    size_t comments = 0;
    for (size_t row = sheet->first; row < model; row++)
        comments += table->rows[row].comment;
    drop_comments(sheet);
    drop_notes(reading, sheet, model - comments);
    reclaim_first_row(reading, sheet);
    sheet->values = count_filled(table, sheet->first, table->row_count);
    sheet->width = 0;
    for (size_t row = sheet->first; row < table->row_count; row++)
        if (table->rows[row].width > sheet->width)
            sheet->width = table->rows[row].width;
    return GF_OK;
}

/* What a file with commas looks like when it is cut at spaces instead. */
typedef struct comma_survey {
    bool possible;  /* the cells are numbers with one comma at most, and some have one */
    bool certain;   /* they would make no table of two columns of whole numbers */
    bool fractions; /* the parts before the commas are all 0 */
    bool counting;  /* or count up in ones */
} comma_survey;

static comma_survey survey_commas(const gf_sheet *sheet)
{
    const gf_table *table = &sheet->table;
    comma_survey seen = {false, sheet->width > 1, true, gf_sheet_rows(sheet) > 2};
    double previous = 0;
    for (size_t row = sheet->first; row < table->row_count; row++)
        for (size_t j = 0; j < table->rows[row].width; j++) {
            const gf_span cell = gf_table_cell(table, row, j);
            const char *comma = memchr(cell.at, ',', cell.length);
            double value = 0;
            if (!comma && !gf_is_numeral(cell))
                continue; /* a fault either way */
            if (!gf_span_number(cell, ',', &value) || comma == cell.at ||
                comma == cell.at + cell.length - 1)
                return (comma_survey){0};
            seen.possible |= comma != NULL;
            seen.certain |= !comma || (comma[1] == '0' && comma + 2 < cell.at + cell.length);
            seen.fractions &= fabs(value) < 1;
            seen.counting &= row == sheet->first || floor(value) == previous + 1;
            previous = floor(value);
        }
    return seen;
}

/* A heading such as "cell,perm" parts columns; "Permeability, mD" does not. */
static bool heading_has_comma(const gf_sheet *sheet)
{
    if (!sheet->first)
        return false;
    const size_t row = sheet->first - 1;
    for (size_t j = 0; j < sheet->table.rows[row].width; j++) {
        const gf_span cell = gf_table_cell(&sheet->table, row, j);
        if (cell.length && memchr(cell.at, ',', cell.length - 1))
            return true;
    }
    return false;
}

static bool commas_are_decimal(const gf_reading *reading, const gf_sheet *sheet)
{
    const gf_field *field = reading->field;
    const comma_survey seen = survey_commas(sheet);
    if (!seen.possible || (sheet->width == 1 && field->column_number > 1))
        return false;
    const bool headed = heading_has_comma(sheet);
    if (headed ? seen.certain && !field->column : seen.certain || seen.fractions)
        return true;
    if (headed || seen.counting || !gf_reading_fits(reading, sheet->values))
        return false;
    const size_t row = sheet->first;
    gf_reading_warn(reading, "decimal-comma", sheet->table.rows[row].line,
                    "\"%.*s\" is read as one number with a decimal comma; if the file has two "
                    "columns, choose one with \"column\": 2",
                    GF_SHOWN(gf_table_cell(&sheet->table, row, 0)));
    return true;
}

/* Of the delimiters, only the bar can be the second byte of an East Asian character. */
static gf_status check_bars(const gf_reading *reading)
{
    if (!gf_text_has_code_page(reading->field->file))
        return GF_OK;
    int line = 1;
    for (const char *at = reading->text; *at; at++) {
        line += *at == '\n';
        if ((unsigned char)*at >= 0x80 && at[1] == '|')
            return gf_reading_fail(reading, line,
                                   "the file is not Unicode, so a \"|\" here may part two cells or "
                                   "be half of a character; save it as UTF-8");
    }
    return GF_OK;
}

gf_status gf_sheet_read(const gf_reading *reading, gf_sheet *sheet)
{
    const char delimiter = gf_table_delimiter(reading->text);
    if (delimiter == '|' && check_bars(reading))
        return GF_BAD_INPUT;
    if (delimiter == ',' && !lay_out(reading, ' ', sheet) && commas_are_decimal(reading, sheet))
        return GF_OK;
    return lay_out(reading, delimiter, sheet);
}
