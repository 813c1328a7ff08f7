/* Users' text files, in whatever encoding and line ends they were saved with, as UTF-8. */
#include "engine/text/decode.h"

#include "engine/text/scan.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum {
    SNIFFED_BYTES = 512,
    MOST_GROWTH = 3, /* bytes of UTF-8 that one byte of input can give */
    DOS_END_OF_FILE = 0x1A
};

typedef struct signature {
    const char *bytes;
    size_t size;
    const char *meaning;
} signature;

/* UTF-32LE comes before UTF-16LE, whose mark it starts with. */
static const signature byte_order_marks[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},     {"\xEF\xBB\xBF", 3, "UTF-8"},
};

static const signature *find_signature(gf_file file, const signature *table, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (file.size >= table[i].size && memcmp(file.data, table[i].bytes, table[i].size) == 0)
            return &table[i];
    return NULL;
}

/* Without a mark, wide text shows by where the zero bytes of its ASCII characters fall. */
static const char *sniff_encoding(gf_file file)
{
    const unsigned char *bytes = file.data;
    const size_t groups = (file.size < SNIFFED_BYTES ? file.size : SNIFFED_BYTES) / 4;
    size_t zeros[4] = {0};
    for (size_t i = 0; i < 4 * groups; i++)
        zeros[i % 4] += bytes[i] == 0;
    unsigned pattern = 0;
    for (unsigned place = 0; place < 4; place++)
        if (2 * zeros[place] > groups)
            pattern |= 1U << place;
    switch (pattern) {
    case 0xA:
        return "UTF-16LE";
    case 0x5:
        return "UTF-16BE";
    case 0xE:
        return "UTF-32LE";
    case 0x7:
        return "UTF-32BE";
    default:
        return "UTF-8";
    }
}

/* Also takes the byte-order mark off the file. */
static const char *find_encoding(gf_file *file)
{
    const signature *mark = find_signature(*file, byte_order_marks, GF_COUNT(byte_order_marks));
    if (!mark)
        return sniff_encoding(*file);
    file->data = (const char *)file->data + mark->size;
    file->size -= mark->size;
    return mark->meaning;
}

size_t gf_read_character(const char *at, size_t left, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *byte = (const unsigned char *)at;
    *code = *byte;
    if (*byte < 0x80)
        return 1;
    const size_t length = (size_t)(*byte >= 0xC0) * 2 + (*byte >= 0xE0) + (*byte >= 0xF0);
    if (!length || length > left || *byte >= 0xF8)
        return 0;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (byte[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= least[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

bool gf_text_has_code_page(gf_file file)
{
    if (strcmp(find_encoding(&file), "UTF-8") != 0)
        return false;
    uint32_t code = 0;
    size_t length = 1;
    for (size_t i = 0; length && i < file.size; i += length)
        length = gf_read_character((const char *)file.data + i, file.size - i, &code);
    return !length;
}

/* Appends at `*out`, which has room for MOST_GROWTH times `size`. */
static bool convert(iconv_t converter, const void *bytes, size_t size, char **out)
{
    char *in = (char *)bytes;
    size_t room = MOST_GROWTH * size;
    return iconv(converter, &in, &size, out, &room) != (size_t)-1;
}

/* Bytes that are not UTF-8 are Windows-1252, one by one, since a file may have been through two
 * editors. The five that 1252 lacks become the control characters of their numbers, as in Windows,
 * so that names in another code page stay distinct. */
static void convert_narrow(iconv_t from_1252, gf_file file, char **out)
{
    const char *bytes = file.data;
    for (size_t i = 0; i < file.size;) {
        uint32_t code = 0;
        const size_t length = gf_read_character(bytes + i, file.size - i, &code);
        memcpy(*out, bytes + i, length);
        *out += length;
        if (!length && !convert(from_1252, bytes + i, 1, out)) {
            *(*out)++ = '\xC2';
            *(*out)++ = bytes[i];
        }
        i += length ? length : 1;
    }
}

/* Drops byte-order marks (joined files have several), and makes every line end one LF. */
static size_t tidy(char *text, size_t length)
{
    while (length && text[length - 1] == DOS_END_OF_FILE)
        length--;
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const size_t left = length - i;
        if (text[i] == '\xEF' && left >= 3 && memcmp(text + i, "\xEF\xBB\xBF", 3) == 0)
            i += 2;
        else if (text[i] != '\r')
            text[kept++] = text[i];
        else if (!(left >= 2 && text[i + 1] == '\n') &&
                 !(left >= 3 && text[i + 1] == '\r' && text[i + 2] == '\n'))
            text[kept++] = '\n';
    }
    text[kept] = '\0';
    return kept;
}

static size_t last_line(const char *text, size_t length)
{
    size_t line = 1;
    for (size_t i = 0; i < length; i++)
        line += text[i] == '\n';
    return line;
}

static gf_status transcode(gf_file file, const char *encoding, char *text, size_t *length,
                           gf_error *error)
{
    const bool narrow = strcmp(encoding, "UTF-8") == 0;
    const char *from = narrow ? "WINDOWS-1252" : encoding;
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1)
        return gf_fail(error, GF_BAD_INPUT, "%s: the C library cannot convert from %s", file.name,
                       from);
    char *end = text;
    if (narrow)
        convert_narrow(converter, file, &end);
    const bool whole = narrow || convert(converter, file.data, file.size, &end);
    iconv_close(converter);
    *length = (size_t)(end - text);
    if (!whole)
        return gf_fail(error, GF_BAD_INPUT, "%s, line %zu: the %s text is damaged or cut off",
                       file.name, last_line(text, *length), encoding);
    return GF_OK;
}

gf_status gf_text_decode(gf_file file, char **text, size_t *length, gf_error *error)
{
    *text = NULL;
    *length = 0;
    if (!file.name)
        file.name = "the file";
    const char *format = gf_binary_format(file);
    if (format)
        return gf_fail(error, GF_BAD_INPUT, "%s is not text: it is %s", file.name, format);
    const char *encoding = find_encoding(&file);
    const bool plain =
        strcmp(encoding, "UTF-8") == 0 && gf_span_is_ascii((gf_span){file.data, file.size});
    char *decoded = gf_allocate(file.size + 1, plain ? 1 : MOST_GROWTH);
    if (!decoded)
        return gf_no_memory(error);
    size_t size = file.size;
    gf_status status = GF_OK;
    if (!plain)
        status = transcode(file, encoding, decoded, &size, error);
    else if (size)
        memcpy(decoded, file.data, size);
    if (!status) {
        size = tidy(decoded, size);
        if (strlen(decoded) < size)
            status = gf_fail(error, GF_BAD_INPUT, "%s is not text: line %zu holds a zero byte",
                             file.name, last_line(decoded, strlen(decoded)));
    }
    if (status) {
        free(decoded);
        return status;
    }
    *text = decoded;
    *length = size;
    return GF_OK;
}
