#include "engine/text/table.h"

#include "engine/text/numerals.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SAMPLED_LINES = 2000, LONGEST_QUOTED = 2000 };

static const char delimiters[] = ";|\t,"; /* the surest first */
enum { DELIMITERS = sizeof delimiters - 1 };

static const char *skip_spaces(const char *at, char delimiter)
{
    while (*at != '\n' && (*at != delimiter || delimiter == ' ') && gf_space_length(at))
        at += gf_space_length(at);
    return at;
}

/* A spreadsheet's #N/A or #DIV/0! is a cell, not a comment. */
size_t gf_comment_mark_length(const char *at)
{
    if (*at == '#')
        return !gf_span_in((gf_span){at + 1, strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")},
                           "N DIV VALUE REF NUM NAME NULL NV");
    if (*at == '%' || *at == '!')
        return 1;
    return strncmp(at, "--", 2) == 0 || strncmp(at, "//", 2) == 0 ? 2 : 0;
}

typedef struct tally {
    size_t lines, holding[DELIMITERS];
} tally;

typedef struct survey {
    tally numeric, mixed; /* lines of numbers alone, and of numbers and words */
    size_t tabs;          /* in the last numeric line */
    bool tabs_align;      /* tabs only line the numbers up, and mark no empty cells */
} survey;

/* Tabs that stand among spaces, or in runs of varying length, are only white space. */
static void survey_tabs(survey *seen, gf_span line)
{
    size_t tabs = 0;
    bool run = false;
    for (size_t from = 0; from < line.length; tabs++) {
        const size_t length = strcspn(line.at + from, "\t\n");
        const gf_span cell = gf_span_trim((gf_span){line.at + from, length});
        run |= !cell.length;
        if (memchr(cell.at, ' ', cell.length) && !gf_is_numeral(cell))
            seen->tabs_align = true;
        from += length + 1;
    }
    if (run && seen->tabs && tabs > seen->tabs + 1)
        seen->tabs_align = true;
    seen->tabs = tabs;
}

static void survey_line(survey *seen, gf_span line)
{
    bool holds[DELIMITERS] = {false};
    bool digits = false;
    bool words = false;
    bool quoted = false;
    for (size_t i = 0; i < line.length; i++) {
        const unsigned char letter = (unsigned char)line.at[i];
        const char *delimiter = strchr(delimiters, letter);
        quoted ^= letter == '"';
        digits |= isdigit(letter) != 0;
        words |= isalpha(letter) && !strchr("eEdD", letter);
        if (delimiter && !quoted)
            holds[delimiter - delimiters] = true;
    }
    if (!digits)
        return;
    tally *kind = words ? &seen->mixed : &seen->numeric;
    kind->lines++;
    for (size_t i = 0; i < DELIMITERS; i++)
        kind->holding[i] += holds[i];
    if (!words)
        survey_tabs(seen, line);
}

char gf_table_delimiter(const char *text)
{
    const char *hint = text + (*text == '"');
    if (strncasecmp(hint, "sep=", 4) == 0 && hint[4] && strchr(delimiters, hint[4]))
        return hint[4];
    survey seen = {0};
    while (*text && seen.numeric.lines + seen.mixed.lines < SAMPLED_LINES) {
        const size_t length = strcspn(text, "\n");
        if (!gf_comment_mark_length(skip_spaces(text, ' ')))
            survey_line(&seen, (gf_span){text, length});
        text += length + (text[length] == '\n');
    }
    const tally *data = seen.numeric.lines >= seen.mixed.lines ? &seen.numeric : &seen.mixed;
    for (size_t i = 0; i < DELIMITERS; i++) {
        if (!data->holding[i] || 2 * data->holding[i] < data->lines)
            continue;
        if (delimiters[i] == '\t' && seen.tabs_align)
            break;
        return delimiters[i];
    }
    return ' ';
}

static bool ends_cell(const char *at, char delimiter)
{
    return !*at || *at == '\n' || *at == delimiter || (delimiter == ' ' && *at == '\t');
}

/* The quote that closes the cell which starts at `at`; NULL if it is no quoted cell. */
static const char *closing_quote(const char *at, char delimiter)
{
    if (*at != '"' && *at != '\'')
        return NULL;
    for (size_t i = 1; at[i] && i < LONGEST_QUOTED && (at[i] != '\n' || *at == '"'); i++) {
        if (at[i] != *at)
            continue;
        if (at[i + 1] != *at)
            return ends_cell(at + i + 1, delimiter) ||
                           ends_cell(skip_spaces(at + i + 1, delimiter), delimiter)
                       ? at + i
                       : NULL;
        i++;
    }
    return NULL;
}

/* Leaves `*at` on what ends the cell. */
static gf_span read_cell(const char **at, char delimiter, int *line)
{
    const char *start = *at;
    const char *quote = closing_quote(start, delimiter);
    const char *end = quote ? quote : start;
    while (!ends_cell(end, delimiter))
        end++;
    *at = end;
    if (!quote)
        return gf_span_trim((gf_span){start, (size_t)(end - start)});
    for (const char *inside = start; inside < quote; inside++)
        *line += *inside == '\n';
    return gf_span_trim((gf_span){start + 1, (size_t)(quote - start - 1)});
}

static bool starts_remark(const char *at, char delimiter)
{
    return delimiter == ' ' && *at != '%' && gf_comment_mark_length(at);
}

/* Leaves `*text` at the end of the row's last line. */
static gf_status read_row(const char **text, int *line, size_t most_cells, gf_table *table,
                          gf_error *error)
{
    const char delimiter = table->delimiter;
    const char *at = skip_spaces(*text, delimiter);
    gf_row row = {table->cell_count, 0, *line, gf_comment_mark_length(at) > 0};
    at = skip_spaces(at + gf_comment_mark_length(at), delimiter);
    for (size_t count = 1; *at && *at != '\n' && !starts_remark(at, delimiter); count++) {
        if (row.first + count + 2 * table->row_count > most_cells)
            return gf_fail(error, GF_LIMIT, "line %d: the table is past the limit of %zu bytes",
                           *line, most_cells * sizeof(gf_span));
        if (!GF_RESERVE(table->cells, table->cell_capacity, row.first + count))
            return gf_no_memory(error);
        const gf_span cell = read_cell(&at, delimiter, line);
        table->cells[row.first + count - 1] = cell;
        if (cell.length)
            row.width = count;
        at = skip_spaces(at + (*at == delimiter), delimiter);
    }
    *text = at + strcspn(at, "\n");
    if (!row.width)
        return GF_OK;
    if (!GF_RESERVE(table->rows, table->row_capacity, table->row_count + 1))
        return gf_no_memory(error);
    table->rows[table->row_count++] = row;
    table->cell_count += row.width;
    return GF_OK;
}

gf_status gf_table_split(const char *text, char delimiter, size_t most_bytes, gf_table *table,
                         gf_error *error)
{
    const size_t most_cells = (most_bytes ? most_bytes : SIZE_MAX) / sizeof(gf_span);
    table->delimiter = delimiter;
    table->row_count = table->cell_count = 0;
    gf_status status = GF_OK;
    for (int line = 1; !status && *text; line++) {
        status = read_row(&text, &line, most_cells, table, error);
        text += *text == '\n';
    }
    return status;
}

void gf_table_free(gf_table *table)
{
    free(table->rows);
    free(table->cells);
    *table = (gf_table){0};
}
