#include "engine/formats/properties/csv.h"

#include "engine/text/decode.h"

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

static void drop_comments(gf_csv *csv)
{
    gf_table *table = &csv->table;
    size_t kept = csv->first;
    for (size_t row = csv->first; row < table->row_count; row++)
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

static bool rows_fit(const gf_property_file *file, const gf_table *table, size_t first, size_t end)
{
    return gf_property_fits(file, end - first) ||
           gf_property_fits(file, count_filled(table, first, end));
}

/* Whether the rows from `first` on have headings that say where they lie, so that any number of
 * them may be right. */
static bool is_placed(const gf_csv *csv, size_t first)
{
    gf_csv rest = *csv;
    rest.first = first;
    rest.width = csv->table.rows[first].width;
    const gf_places places = gf_csv_places(&rest, GF_NO_COLUMN);
    return gf_places_are_paired(&places);
}

/* Rows above a line of words, and rows of words at the end, are notes only if the count then comes
 * out right. Otherwise they stay, and the error names the line. */
static void drop_notes(const gf_property_file *file, gf_csv *csv, size_t model)
{
    gf_table *table = &csv->table;
    size_t first = csv->first;
    size_t end = table->row_count;
    for (size_t row = first; row < model && row < csv->first + MOST_NOTES; row++)
        if (is_prose(table, row))
            first = row + 1;
    while (end > model + 1 && has_words(table, end - 1) && !resembles(table, end - 1, model))
        end--;
    const bool trimmed = first > csv->first || end < table->row_count;
    const bool mistyped = end < table->row_count && gf_is_numeral(gf_table_cell(table, end, 0));
    if (trimmed &&
        ((is_placed(csv, first) && !mistyped) ||
         (!gf_property_fits(file, gf_csv_rows(csv)) && rows_fit(file, table, first, end)))) {
        csv->first = first;
        csv->notes = table->row_count - end;
        table->row_count = end;
    }
}

/* A first row with a mistyped number passes for a heading. If the count wants it, it is data, and
 * the error then names that number. */
static void reclaim_first_row(const gf_property_file *file, gf_csv *csv)
{
    const gf_table *table = &csv->table;
    if (!csv->first || is_placed(csv, csv->first))
        return;
    const size_t row = csv->first - 1;
    if (count_numerals(table, row) && is_placed(csv, row))
        csv->first = row;
    if (csv->first == row || rows_fit(file, table, csv->first, table->row_count))
        return;
    const gf_span start = gf_table_cell(table, row, 0);
    const bool digits = strcspn(start.at, "0123456789") < start.length;
    const bool numeric =
        count_numerals(table, row) || (digits && (row || !isalpha((unsigned char)*start.at)));
    if (numeric && !table->rows[row].comment && rows_fit(file, table, row, table->row_count))
        csv->first = row;
}

/* GSLIB's files have a title, the number of columns, and a line for the name of each. Those lines
 * become one row of headings. */
static bool join_gslib_headings(gf_csv *csv)
{
    gf_table *table = &csv->table;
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

static gf_status lay_out(const gf_property_file *file, char delimiter, gf_csv *csv)
{
    gf_table *table = &csv->table;
    gf_error fault;
    const gf_status status = gf_table_split(file->text, delimiter, file->most_bytes, table, &fault);
    if (status)
        return gf_fail(file->error, status, "%s: %s", file->name, fault.message);
    csv->notes = 0;
    csv->gslib = table->row_count && join_gslib_headings(csv);
    const size_t model = find_model_row(table);
    if (model == SIZE_MAX)
        return gf_property_fail(file, 0, "it has 0 values, but the mesh has %d cells",
                                file->mesh->source_cells);
    csv->first = 0;
    while (!resembles(table, csv->first, model))
        csv->first++;
    size_t comments = 0;
    for (size_t row = csv->first; row < model; row++)
        comments += table->rows[row].comment;
    drop_comments(csv);
    drop_notes(file, csv, model - comments);
    reclaim_first_row(file, csv);
    csv->values = count_filled(table, csv->first, table->row_count);
    csv->width = 0;
    for (size_t row = csv->first; row < table->row_count; row++)
        if (table->rows[row].width > csv->width)
            csv->width = table->rows[row].width;
    return GF_OK;
}

/* What a file with commas looks like when it is cut at spaces instead. */
typedef struct comma_survey {
    bool possible;  /* the cells are numbers with one comma at most, and some have one */
    bool certain;   /* they would make no table of two columns of whole numbers */
    bool fractions; /* the parts before the commas are all 0 */
    bool counting;  /* or count up in ones */
} comma_survey;

static comma_survey survey_commas(const gf_csv *csv)
{
    const gf_table *table = &csv->table;
    comma_survey seen = {false, csv->width > 1, true, gf_csv_rows(csv) > 2};
    double previous = 0;
    for (size_t row = csv->first; row < table->row_count; row++)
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
            seen.counting &= row == csv->first || floor(value) == previous + 1;
            previous = floor(value);
        }
    return seen;
}

/* A heading such as "cell,perm" parts columns; "Permeability, mD" does not. */
static bool heading_has_comma(const gf_csv *csv)
{
    if (!csv->first)
        return false;
    const size_t row = csv->first - 1;
    for (size_t j = 0; j < csv->table.rows[row].width; j++) {
        const gf_span cell = gf_table_cell(&csv->table, row, j);
        if (cell.length && memchr(cell.at, ',', cell.length - 1))
            return true;
    }
    return false;
}

static bool commas_are_decimal(const gf_property_file *file, const gf_csv *csv)
{
    const gf_field *field = file->field;
    const comma_survey seen = survey_commas(csv);
    if (!seen.possible || (csv->width == 1 && field->column_number > 1))
        return false;
    const bool headed = heading_has_comma(csv);
    if (headed ? seen.certain && !field->column : seen.certain || seen.fractions)
        return true;
    if (headed || seen.counting || !gf_property_fits(file, csv->values))
        return false;
    const size_t row = csv->first;
    gf_property_warn(file, "decimal-comma", csv->table.rows[row].line,
                     "\"%.*s\" is read as one number with a decimal comma; if the file has two "
                     "columns, choose one with \"column\": 2",
                     GF_SHOWN(gf_table_cell(&csv->table, row, 0)));
    return true;
}

/* Of the delimiters, only the bar can be the second byte of an East Asian character. */
static gf_status check_bars(const gf_property_file *file)
{
    if (!gf_text_has_code_page(file->field->file))
        return GF_OK;
    int line = 1;
    for (const char *at = file->text; *at; at++) {
        line += *at == '\n';
        if ((unsigned char)*at >= 0x80 && at[1] == '|')
            return gf_property_fail(
                file, line,
                "the file is not Unicode, so a \"|\" here may part two cells or "
                "be half of a character; save it as UTF-8");
    }
    return GF_OK;
}

gf_status gf_csv_read(const gf_property_file *file, gf_csv *csv)
{
    const char delimiter = gf_table_delimiter(file->text);
    if (delimiter == '|' && check_bars(file))
        return GF_BAD_INPUT;
    if (delimiter == ',' && !lay_out(file, ' ', csv) && commas_are_decimal(file, csv))
        return GF_OK;
    return lay_out(file, delimiter, csv);
}

gf_places gf_csv_places(const gf_csv *csv, size_t values)
{
    gf_places places = gf_no_places();
    for (size_t j = 0; j < csv->width; j++)
        if (j != values)
            gf_places_consider(&places, gf_csv_heading(csv, j), j);
    return places;
}
