#include "engine/formats/meshes/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Whole numbers up to this are exact as doubles. */
static const double MAX_WHOLE = 9007199254740992.0;

enum { MAX_TITLE_LINES = 50 };

void gf_reader_fail(gf_reader *reader, const char *format, ...)
{
    if (!gf_reader_ok(reader))
        return;
    char cause[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    gf_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    reader->status = GF_BAD_INPUT;
    if (reader->line == 0)
        gf_describe(reader->error, GF_BAD_INPUT, "%s", cause);
    else if (reader->binary)
        gf_describe(reader->error, GF_BAD_INPUT, "byte %td: %s", reader->at - reader->start, cause);
    else
        gf_describe(reader->error, GF_BAD_INPUT, "line %" PRId64 ": %s", reader->line, cause);
}

bool gf_reader_fits(gf_reader *reader, bool fits)
{
    if (!fits && gf_reader_ok(reader))
        reader->status = gf_no_memory(reader->error);
    return gf_reader_ok(reader);
}

gf_shown gf_word_show(gf_span word)
{
    gf_shown shown = {""};
    for (size_t k = 0; k < word.length && k + 1 < sizeof shown.text; k++)
        shown.text[k] = (char)(word.at[k] >= ' ' && word.at[k] <= '~' ? word.at[k] : '?');
    return shown;
}

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

gf_span gf_peek_word(const gf_reader *reader)
{
    const char *first = reader->at;
    if (!gf_reader_ok(reader))
        return (gf_span){first, 0};
    while (first < reader->end && is_space(*first))
        first++;
    const char *last = first;
    while (last < reader->end && !is_space(*last))
        last++;
    return (gf_span){first, (size_t)(last - first)};
}

gf_span gf_read_word(gf_reader *reader)
{
    const gf_span word = gf_peek_word(reader);
    if (word.length == 0)
        return word;
    for (; reader->at < word.at; reader->at++)
        reader->line += *reader->at == '\n';
    reader->at += word.length;
    return word;
}

gf_span gf_read_line(gf_reader *reader)
{
    const char *first = reader->at;
    if (!gf_reader_ok(reader))
        return (gf_span){first, 0};
    const char *last = memchr(first, '\n', (size_t)(reader->end - first));
    reader->line += last != NULL;
    reader->at = last ? last + 1 : reader->end;
    last = reader->at;
    while (first < last && is_space(*first))
        first++;
    while (first < last && is_space(last[-1]))
        last--;
    return (gf_span){first, (size_t)(last - first)};
}

bool gf_at_line_end(const gf_reader *reader)
{
    const char *at = reader->at;
    while (at < reader->end && *at != '\n' && is_space(*at))
        at++;
    return at == reader->end || *at == '\n' || !gf_reader_ok(reader);
}

bool gf_find_heading(gf_reader *reader, const char *keyword)
{
    for (int k = 0; k <= MAX_TITLE_LINES; k++) {
        if (gf_span_is(gf_read_word(reader), keyword))
            return true;
        gf_read_line(reader);
    }
    return false;
}

void gf_reader_expected(gf_reader *reader, const char *what, gf_span found)
{
    if (found.length == 0)
        gf_reader_fail(reader, "the file is cut off: it ends before %s", what);
    else
        gf_reader_fail(reader, "expected %s, but found \"%s\"%s", what, gf_word_show(found).text,
                       found.at + found.length == reader->end ? " at the end: is it cut off?" : "");
}

void gf_read_keyword(gf_reader *reader, const char *keyword)
{
    const gf_span word = gf_read_word(reader);
    if (!gf_span_is(word, keyword))
        gf_reader_expected(reader, keyword, word);
}

/* Takes "nan" too, which is harmless in a node or an array that is not used. */
static bool parse_real(gf_span word, double *value)
{
    char text[80];
    if (word.length == 0 || word.length >= sizeof text)
        return false;
    memcpy(text, word.at, word.length);
    text[word.length] = '\0';
    char *end = NULL;
    *value = strtod(text, &end);
    return end == text + word.length || gf_span_number((gf_span){text, word.length}, '.', value);
}

double gf_read_real(gf_reader *reader, const char *what)
{
    const gf_span word = gf_read_word(reader);
    double value = 0;
    if (parse_real(word, &value))
        return value;
    gf_reader_expected(reader, what, word);
    return 0;
}

static bool is_whole(double value)
{
    return fabs(value) < MAX_WHOLE && value == floor(value);
}

int64_t gf_read_integer(gf_reader *reader, const char *what)
{
    const gf_span word = gf_read_word(reader);
    int64_t whole = 0;
    size_t k = 0;
    for (; k < word.length && k < 15 && word.at[k] >= '0' && word.at[k] <= '9'; k++)
        whole = 10 * whole + (word.at[k] - '0');
    if (k > 0 && k == word.length)
        return whole;
    double value = 0;
    if (parse_real(word, &value) && is_whole(value))
        return (int64_t)value;
    gf_reader_expected(reader, what, word);
    return 0;
}

bool gf_machine_is_big_endian(void)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
}

double gf_unpack_number(const void *bytes, gf_number_type type, bool swapped)
{
    const unsigned char *byte = bytes;
    const bool big_endian = swapped != gf_machine_is_big_endian();
    const bool negative = type.kind == GF_SIGNED && byte[big_endian ? 0 : type.size - 1] >= 0x80U;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (size_t k = 0; k < type.size; k++)
        bits = bits << 8U | byte[big_endian ? k : type.size - 1 - k];
    if (type.kind != GF_REAL)
        return negative ? -(double)~bits - 1 : (double)bits;
    if (type.size == sizeof(float)) {
        const uint32_t low = (uint32_t)bits;
        float single = 0;
        memcpy(&single, &low, sizeof single);
        return single;
    }
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

const char *gf_read_bytes(gf_reader *reader, size_t size, const char *what)
{
    if (size > (size_t)(reader->end - reader->at))
        gf_reader_expected(reader, what, (gf_span){reader->end, 0});
    if (!gf_reader_ok(reader))
        return NULL;
    reader->at += size;
    return reader->at - size;
}

double gf_read_value(gf_reader *reader, gf_number_type type, const char *what)
{
    if (!reader->binary)
        return gf_read_real(reader, what);
    const char *bytes = gf_read_bytes(reader, type.size, what);
    return bytes ? gf_unpack_number(bytes, type, reader->swapped) : 0;
}

int64_t gf_read_whole_value(gf_reader *reader, gf_number_type type, const char *what)
{
    if (!reader->binary)
        return gf_read_integer(reader, what);
    const double value = gf_read_value(reader, type, what);
    if (is_whole(value))
        return (int64_t)value;
    gf_reader_fail(reader, "expected %s, but found %g", what, value);
    return 0;
}

int gf_reader_count(gf_reader *reader, int64_t count, size_t least_bytes, const char *things)
{
    const size_t left = (size_t)(reader->end - reader->at);
    if (count < 0)
        gf_reader_fail(reader, "the count of %s is negative: %" PRId64, things, count);
    else if (count > GF_MAX_ITEMS || (size_t)count * least_bytes > left)
        gf_reader_fail(reader,
                       "the file announces %" PRId64 " %s, more than its last %zu bytes could "
                       "hold: it is cut off, or the count is wrong",
                       count, things, left);
    return gf_reader_ok(reader) ? (int)count : 0;
}

bool gf_reader_allows(gf_reader *reader, size_t cells)
{
    const size_t limit = reader->limits.cells > 0 ? reader->limits.cells : GF_MAX_ITEMS;
    if (gf_reader_ok(reader) && cells > limit)
        reader->status = gf_fail(reader->error, GF_LIMIT,
                                 "the mesh has more cells than the limit of %zu", limit);
    return gf_reader_ok(reader);
}

void gf_reader_vertex(gf_reader *reader, double x, double y, double z)
{
    const int v = reader->draft.vertices;
    if (!gf_reader_ok(reader))
        return;
    gf_draft_vertex(&reader->draft, (gf_point){x, y});
    if (gf_reader_fits(reader,
                       !reader->draft.failed && GF_RESERVE(reader->z, reader->z_room, v + 1)))
        reader->z[v] = z;
}

void gf_reader_corner(gf_reader *reader, int vertex)
{
    if (gf_reader_ok(reader))
        gf_draft_corner(&reader->draft, vertex);
    gf_reader_fits(reader, !reader->draft.failed);
}

void gf_reader_close_cell(gf_reader *reader, int64_t label)
{
    gf_draft *draft = &reader->draft;
    const int corners = draft->corners - (draft->cells > 0 ? draft->cell_start[draft->cells] : 0);
    if (corners < 3)
        gf_reader_fail(reader, "cell %d has %d corners, but needs at least 3", draft->cells,
                       corners);
    if (gf_reader_allows(reader, (size_t)draft->cells + 1))
        gf_draft_close_cell(draft, label);
    gf_reader_fits(reader, !draft->failed);
}
