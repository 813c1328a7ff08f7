/* Text rasters: ESRI and GRASS ASCII grids, whose first row is the northern one, and Surfer 6 text
 * grids, whose first row is the southern one and whose values stand at the centres of pixels. */
#include "engine/formats/properties/property_file.h"
#include "engine/formats/properties/raster.h"
#include "engine/text/numerals.h"
#include "engine/text/table.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

enum { MOST_HEADER_LINES = 60, SURFER_NUMBERS = 8 };

static const double ESRI_NO_DATA = -9999;
static const double SURFER_BLANK = 1.7e38; /* and above */
static const double SIX_DIGITS = 1e-5;

/* clang-format off */
typedef enum key {
    COLUMNS, ROWS, WEST, SOUTH, WEST_CENTRE, SOUTH_CENTRE, EAST, NORTH, CELL_SIZE, DX, DY, NO_DATA,
    MULTIPLIER, TYPE, KEYS
} key;

static const char *const key_names[KEYS] = {
    "ncols cols", "nrows rows", "xllcorner west", "yllcorner south", "xllcenter xllcentre",
    "yllcenter yllcentre", "east", "north", "cellsize", "dx xdim xcellsize", "dy ydim ycellsize",
    "nodata_value nodata null", "multiplier", "type"};
/* clang-format on */

typedef struct cursor {
    const char *at;
    int line;
    bool commas_join; /* a comma is part of a number */
} cursor;

typedef struct header {
    gf_span text[KEYS];
    int line[KEYS]; /* 0 for a key that is not given */
    int keys, commented_keys, repeated_line;
    bool surfer;
    cursor data;
} header;

/* Quotes, commas and semicolons are what a spreadsheet leaves behind. */
static size_t separator_length(const cursor *in, const char *at)
{
    if (*at == ';' || *at == '"' || *at == '|' || (*at == ',' && !in->commas_join))
        return 1;
    return gf_space_length(at);
}

/* Empty at the end of the text. */
static gf_span next_word(cursor *in)
{
    for (;;) {
        if (gf_comment_mark_length(in->at))
            in->at += strcspn(in->at, "\n");
        const size_t length = separator_length(in, in->at);
        if (!length)
            break;
        in->line += *in->at == '\n';
        in->at += length;
    }
    const char *start = in->at;
    while (*in->at && !separator_length(in, in->at))
        in->at++;
    return (gf_span){start, (size_t)(in->at - start)};
}

static gf_span without_marks(gf_span span)
{
    static const char marks[] = " \t,;|\":=";
    span = gf_span_trim(span);
    for (; span.length && strchr(marks, *span.at); span.length--)
        span.at++;
    while (span.length && strchr(marks, span.at[span.length - 1]))
        span.length--;
    return span;
}

static bool starts_number(gf_span span)
{
    return span.length && gf_number_length(span.at + (*span.at == '-' || *span.at == '+'));
}

/* The key that a line gives a value, or KEYS. */
static key find_key(gf_span line, gf_span *value)
{
    gf_span name = {line.at, 0};
    while (name.length < line.length &&
           (isalpha((unsigned char)line.at[name.length]) || line.at[name.length] == '_'))
        name.length++;
    const size_t length = strcspn(line.at, "#\n");
    *value = without_marks((gf_span){line.at + name.length,
                                     (length < line.length ? length : line.length) - name.length});
    for (key k = 0; k < KEYS; k++)
        if (gf_span_in(name, key_names[k]) &&
            (starts_number(*value) || (value->length && (k == NO_DATA || k == TYPE))))
            return k;
    return KEYS;
}

static gf_span bare_line(gf_span line, bool *comment)
{
    line = without_marks(line);
    const size_t mark = line.length ? gf_comment_mark_length(line.at) : 0;
    *comment = mark > 0;
    return without_marks((gf_span){line.at + mark, line.length - mark});
}

/* Titles may stand above the keys. numpy.savetxt() makes comments of them. */
static header read_header(const char *text)
{
    header head = {.data = {text, 1, false}};
    for (int number = 1; *text && number <= MOST_HEADER_LINES; number++) {
        const size_t length = strcspn(text, "\n");
        bool mark = false;
        const gf_span line = bare_line((gf_span){text, length}, &mark);
        if (line.length >= 4 && gf_span_is((gf_span){line.at, 4}, "DSAA") && !mark &&
            !isalnum((unsigned char)line.at[4]))
            return (header){.surfer = true, .data = {line.at + 4, number, false}};
        text += length;
        gf_span value;
        const key found = find_key(line, &value);
        if (found != KEYS) {
            head.repeated_line = head.line[found] && !mark ? number : head.repeated_line;
            if (!head.line[found] || !mark) {
                head.text[found] = value;
                head.line[found] = number;
            }
            *(mark ? &head.commented_keys : &head.keys) += 1;
            head.data = (cursor){text, number, false};
        } else if (!mark && starts_number(line) && head.keys + head.commented_keys) {
            break;
        }
        text += *text == '\n';
    }
    return head;
}

bool gf_is_raster(const char *text)
{
    const header head = read_header(text);
    const int *line = head.line;
    const bool placed = line[WEST] || line[WEST_CENTRE] || line[SOUTH] || line[SOUTH_CENTRE];
    const bool sized = line[COLUMNS] && line[ROWS];
    return head.surfer || (placed && sized) || (head.keys > 2 && (placed || line[CELL_SIZE]));
}

static bool is_blank(const header *head, gf_span word)
{
    return gf_span_same(word, head->text[NO_DATA]) ||
           gf_span_in(word, "nan -nan na #N/A * 1.#QNAN -1.#IND -nan(ind)");
}

static bool read_either_mark(gf_span text, double *value)
{
    return (gf_span_number(text, '.', value) || gf_span_number(text, ',', value)) &&
           isfinite(*value);
}

static gf_status take_size(const gf_property_file *file, double columns, double rows, int least,
                           gf_raster *raster)
{
    if (!(columns >= least && columns <= INT_MAX && rows >= least && rows <= INT_MAX) ||
        columns != floor(columns) || rows != floor(rows))
        return gf_property_fail(file, 0,
                                "the grid's header gives %g columns and %g rows, but both must be "
                                "whole numbers from %d up",
                                columns, rows, least);
    raster->columns = (size_t)columns;
    raster->rows = (size_t)rows;
    return GF_OK;
}

static gf_status place_surfer(const gf_property_file *file, header *head, gf_raster *raster)
{
    double number[SURFER_NUMBERS];
    cursor *in = &head->data;
    in->at += strspn(in->at, "\",");
    cursor ahead = *in;
    (void)next_word(&ahead);
    in->commas_join = ahead.at[*ahead.at == '"'] != ','; /* as between nx and ny */
    for (int k = 0; k < SURFER_NUMBERS; k++) {
        const gf_span word = next_word(in);
        if (!read_either_mark(word, &number[k]))
            return gf_property_fail(file, in->line,
                                    "the header of a Surfer grid needs a number, got \"%.*s\"",
                                    GF_SHOWN(word));
    }
    if (take_size(file, number[0], number[1], 2, raster))
        return GF_BAD_INPUT;
    raster->step = (gf_point){(number[3] - number[2]) / (number[0] - 1),
                              (number[5] - number[4]) / (number[1] - 1)};
    raster->corner = gf_minus((gf_point){number[2], number[4]}, gf_times(0.5, raster->step));
    return GF_OK;
}

/* Of the lines that are no keys, titles may stand above them, but none among them or below. */
static gf_status check_other_lines(const gf_property_file *file, const header *head)
{
    const char *text = file->text;
    bool keyed = false;
    for (int number = 1; *text && number <= head->data.line + 1; number++) {
        const size_t length = strcspn(text, "\n");
        bool comment = false;
        const gf_span line = bare_line((gf_span){text, length}, &comment);
        text += length + (text[length] == '\n');
        gf_span value;
        const bool is_key = find_key(line, &value) != KEYS;
        keyed |= is_key && !comment;
        cursor in = {line.at, number, false};
        if (is_key || !line.length || starts_number(line) || is_blank(head, next_word(&in)))
            continue;
        if (keyed && !comment)
            return gf_property_fail(file, number,
                                    "\"%.*s\" is not known in the header of an ASCII grid",
                                    GF_SHOWN(line));
        if (gf_check_note(file, (gf_note){line.at, number, comment, false}))
            return GF_BAD_INPUT;
    }
    return GF_OK;
}

static gf_status check_keys(const gf_property_file *file, const header *head)
{
    static const struct {
        key one, other, third;
    } needed[] = {{COLUMNS, COLUMNS, COLUMNS},
                  {ROWS, ROWS, ROWS},
                  {WEST, WEST_CENTRE, WEST_CENTRE},
                  {SOUTH, SOUTH_CENTRE, SOUTH_CENTRE},
                  {CELL_SIZE, DX, EAST},
                  {CELL_SIZE, DY, NORTH}};
    const int *line = head->line;
    if (head->repeated_line || (line[WEST] && line[WEST_CENTRE]) ||
        (line[SOUTH] && line[SOUTH_CENTRE]))
        return gf_property_fail(file, head->repeated_line,
                                "the header of this ASCII grid gives the same thing twice");
    for (size_t i = 0; i < GF_COUNT(needed); i++) {
        const char *name = key_names[needed[i].one];
        if (!line[needed[i].one] && !line[needed[i].other] && !line[needed[i].third])
            return gf_property_fail(file, 0, "the header of this ESRI ASCII grid lacks %.*s",
                                    (int)strcspn(name, " "), name);
    }
    return GF_OK;
}

static gf_status place_by_keys(const gf_property_file *file, const header *head, gf_raster *raster)
{
    const int *line = head->line;
    double number[KEYS] = {0};
    for (key k = 0; k < KEYS; k++)
        if (line[k] && k != NO_DATA && k != TYPE && !read_either_mark(head->text[k], &number[k]))
            return gf_property_fail(file, line[k], "\"%.*s\" is not a number",
                                    GF_SHOWN(head->text[k]));
    if (check_keys(file, head) || take_size(file, number[COLUMNS], number[ROWS], 1, raster))
        return GF_BAD_INPUT;
    if (line[MULTIPLIER] && number[MULTIPLIER] != 1)
        return gf_property_fail(file, line[MULTIPLIER],
                                "a multiplier is not supported; save the grid with it applied");
    gf_point *step = &raster->step;
    *step = (gf_point){number[line[DX] ? DX : CELL_SIZE], number[line[DY] ? DY : CELL_SIZE]};
    if (line[EAST])
        step->x = (number[EAST] - number[WEST]) / number[COLUMNS];
    if (line[NORTH])
        step->y = (number[NORTH] - number[SOUTH]) / number[ROWS];
    raster->corner = (gf_point){line[WEST] ? number[WEST] : number[WEST_CENTRE] - step->x / 2,
                                line[SOUTH] ? number[SOUTH] : number[SOUTH_CENTRE] - step->y / 2};
    return GF_OK;
}

typedef struct survey {
    size_t count;
    gf_marks marks;
    gf_span fault; /* the first word that is no number */
    int fault_line;
} survey;

static survey survey_values(const header *head)
{
    survey seen = {0};
    for (key k = 0; k < KEYS; k++)
        gf_marks_add(&seen.marks, head->text[k], head->line[k]);
    seen.marks.doubtful.length = 0;
    cursor in = head->data;
    for (gf_span word = next_word(&in); word.length; word = next_word(&in), seen.count++) {
        if (!seen.fault_line && !is_blank(head, word) && !gf_is_numeral(word)) {
            seen.fault = word;
            seen.fault_line = in.line;
        }
        if (in.commas_join)
            gf_marks_add(&seen.marks, word, in.line);
    }
    return seen;
}

/* Commas part the values, unless only numbers with commas in them give the header's count. */
static gf_status find_decimal_mark(const gf_property_file *file, const gf_raster *raster,
                                   header *head, char *decimal)
{
    const size_t wanted = raster->columns * raster->rows;
    head->data.commas_join = false;
    survey seen = survey_values(head);
    if (seen.count > wanted) {
        head->data.commas_join = true;
        const survey joined = survey_values(head);
        seen =
            joined.count == wanted || (!joined.fault_line && joined.marks.commas) ? joined : seen;
    }
    if (seen.fault_line)
        return gf_property_fail(file, seen.fault_line, "\"%.*s\" is not a number",
                                GF_SHOWN(seen.fault));
    if (seen.count != wanted)
        return gf_property_fail(file, 0,
                                "the grid has %zu values, but its header gives %zu columns and %zu "
                                "rows, which make %zu",
                                seen.count, raster->columns, raster->rows, wanted);
    *decimal = '.';
    if (head->data.commas_join)
        *decimal = gf_marks_decimal(&seen.marks);
    return *decimal ? GF_OK : gf_property_refuse_marks(file, &seen.marks);
}

/* The header and the data may show different digits of a marker that was kept as a float. */
static bool marks_no_data(double value, double no_data)
{
    const bool whole = fabs(no_data) < INT_MAX && no_data == floor(no_data);
    return fabs(value - no_data) <= (whole ? 0 : SIX_DIGITS * fabs(no_data)) ||
           fabs(value) >= SURFER_BLANK;
}

static gf_status read_pixels(const gf_property_file *file, const header *head, char decimal,
                             gf_raster *raster)
{
    double no_data = head->line[NO_DATA] || head->surfer ? NAN : ESRI_NO_DATA;
    (void)read_either_mark(head->text[NO_DATA], &no_data);
    cursor in = head->data;
    for (size_t row = 0; row < raster->rows; row++)
        for (size_t column = 0; column < raster->columns; column++) {
            const size_t pixel =
                (head->surfer ? row : raster->rows - 1 - row) * raster->columns + column;
            const gf_span word = next_word(&in);
            double value = NAN;
            if (!is_blank(head, word) && !gf_numeral_value(word, decimal, &value))
                return gf_property_fail(file, in.line,
                                        "\"%.*s\" has another decimal mark than the other numbers",
                                        GF_SHOWN(word));
            gf_layer_set(&raster->pixels, pixel, marks_no_data(value, no_data) ? NAN : value,
                         in.line);
        }
    return GF_OK;
}

/* A grid with a pixel for each cell was made for the mesh, and so should be of its size. */
static void warn_of_other_units(const gf_property_file *file, const gf_raster *raster)
{
    const gf_mesh *mesh = file->mesh;
    const gf_point size = {(double)raster->columns * raster->step.x,
                           (double)raster->rows * raster->step.y};
    if (raster->columns * raster->rows == (size_t)mesh->source_cells && mesh->source_cells > 1 &&
        size.x > 2 * mesh->size.x && size.y > 2 * mesh->size.y)
        gf_property_warn(
            file, "cell-order", 0,
            "it has a value for each cell, but measures %.6g by %.6g, and the mesh %.6g "
            "by %.6g; only the part under the mesh is used, so check their units",
            size.x, size.y, mesh->size.x, mesh->size.y);
}

gf_status gf_read_raster(gf_property_file *file)
{
    const gf_field *field = file->field;
    if (field->layer > 1 || field->column || field->column_number)
        return gf_property_fail(file, 0,
                                "it is a grid with one value at each place; leave out \"%s\"",
                                field->layer > 1 ? "layer" : "column");
    header head = read_header(file->text);
    gf_raster raster = {0};
    char decimal = '.';
    gf_status status =
        head.surfer ? place_surfer(file, &head, &raster) : place_by_keys(file, &head, &raster);
    if (!status && !(raster.step.x > 0 && raster.step.y > 0 && isfinite(gf_length(raster.step))))
        status = gf_property_fail(file, 0, "the grid's spacing must be above 0, got %g by %g",
                                  raster.step.x, raster.step.y);
    raster.corner = gf_minus(raster.corner, file->mesh->origin);
    if (!status)
        status = gf_property_start_placing(file);
    if (!status && !head.surfer)
        status = check_other_lines(file, &head);
    if (!status)
        status = find_decimal_mark(file, &raster, &head, &decimal);
    if (!status)
        status = gf_raster_allocate(file, &raster);
    if (!status)
        status = read_pixels(file, &head, decimal, &raster);
    if (!status)
        status = gf_raster_lay(file, &raster);
    if (!status)
        warn_of_other_units(file, &raster);
    gf_layer_free(&raster.pixels);
    return status;
}
