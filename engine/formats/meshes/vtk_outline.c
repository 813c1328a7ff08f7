/* What the XML of a .vtu or .vtp file says about its mesh: which arrays each piece has, and where
 * their data is. */
#include "engine/formats/meshes/vtk.h"

#include <ctype.h>
#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { CHUNK = 1 << 20, MAX_DEPTH = 100, MAX_PIECES = 100000 };
enum { FILE_DEPTH = 1, PIECE_DEPTH = 3, SECTION_DEPTH, ARRAY_DEPTH };

static const struct {
    const char *element, *count;
} sections[GF_VTK_SECTIONS] = {{"Points", "NumberOfPoints"},
                               {"Cells", "NumberOfCells"},
                               {"Polys", "NumberOfPolys"},
                               {"Strips", "NumberOfStrips"}};

static const char *const roles[GF_VTK_ROLES] = {"connectivity", "offsets", "types"};

typedef struct parse {
    gf_reader *reader;
    gf_vtk_outline *outline;
    XML_Parser parser;
    int64_t lines_before;
    int depth;
    gf_vtk_piece *piece; /* the open ones, or NULL */
    gf_vtk_source *source;
    int section; /* or -1 */
} parse;

/* Newer expat prefers 64-bit forms of these calls, which Debian 12's lacks. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
static void note_line(parse *state)
{
    state->reader->line = state->lines_before + (int64_t)XML_GetCurrentLineNumber(state->parser);
}

static const char *end_of_tag(const parse *state)
{
    return state->reader->at + XML_GetCurrentByteIndex(state->parser) +
           XML_GetCurrentByteCount(state->parser);
}
#pragma GCC diagnostic pop

static bool same(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

static const char *attribute(const char **attributes, const char *name, const char *otherwise)
{
    for (; *attributes; attributes += 2)
        if (same(attributes[0], name))
            return attributes[1];
    return otherwise;
}

static size_t whole_attribute(parse *state, const char **attributes, const char *name,
                              const char *otherwise, size_t most)
{
    const char *text = attribute(attributes, name, otherwise);
    char *end = NULL;
    const long long value = strtoll(text, &end, 10);
    if (end != text && end[strspn(end, " ")] == '\0' && value >= 0 && (size_t)value <= most)
        return (size_t)value;
    gf_reader_fail(state->reader, "%s must be a whole number from 0 to %zu, got \"%s\"", name, most,
                   gf_word_show(gf_span_of(text)).text);
    return 0;
}

static void start_file(parse *state, const char **attributes)
{
    const char *type = attribute(attributes, "type", "");
    if (!same(type, "UnstructuredGrid") && !same(type, "PolyData"))
        gf_reader_fail(state->reader,
                       "the VTK type \"%s\" is not read: save one UnstructuredGrid (.vtu) or "
                       "PolyData (.vtp)",
                       gf_word_show(gf_span_of(type)).text);
    const bool big_endian = same(attribute(attributes, "byte_order", ""), "BigEndian");
    state->reader->swapped = big_endian != gf_machine_is_big_endian();

    const bool wide = strstr(attribute(attributes, "header_type", ""), "64") != NULL;
    const char *compressor = attribute(attributes, "compressor", "");
    state->outline->packing.header = (gf_number_type){GF_UNSIGNED, wide ? 8 : 4};
    state->outline->packing.compressed = same(compressor, "vtkZLibDataCompressor");
    if (compressor[0] && !state->outline->packing.compressed)
        state->outline->unread_compressor = strstr(compressor, "LZ4") ? "LZ4" : "LZMA or the like";
}

static void start_piece(parse *state, const char **attributes)
{
    gf_vtk_outline *outline = state->outline;
    if (outline->piece_count == MAX_PIECES)
        gf_reader_fail(state->reader, "the file has more than %d pieces", MAX_PIECES);
    if (!gf_reader_fits(state->reader,
                        GF_RESERVE(outline->pieces, outline->piece_room, outline->piece_count + 1)))
        return;
    state->piece = &outline->pieces[outline->piece_count++];
    *state->piece = (gf_vtk_piece){.line = state->reader->line};
    for (int k = 0; k < GF_VTK_SECTIONS; k++)
        state->piece->counts[k] =
            whole_attribute(state, attributes, sections[k].count, "0", GF_MAX_ITEMS / 3);
}

static void start_array(parse *state, const char **attributes)
{
    int role = 0;
    while (state->section != GF_VTK_POINTS && role < GF_VTK_ROLES &&
           !same(attribute(attributes, "Name", ""), roles[role]))
        role++;
    if (role == GF_VTK_ROLES ||
        state->piece->sources[state->section][role].format != GF_VTK_MISSING)
        return;
    gf_vtk_source *source = state->source = &state->piece->sources[state->section][role];
    const char *type = attribute(attributes, "type", ""),
               *format = attribute(attributes, "format", "ascii");
    if (!type[0])
        gf_reader_fail(state->reader, "the DataArray has no type");
    source->type = gf_vtk_number_type(state->reader, gf_span_of(type));
    source->line = state->reader->line;
    source->components = whole_attribute(state, attributes, "NumberOfComponents", "3", 3);
    if (same(format, "appended")) {
        source->format = GF_VTK_APPENDED;
        source->offset = whole_attribute(state, attributes, "offset", "", SIZE_MAX / 2);
    } else if (same(format, "binary") || same(format, "ascii")) {
        source->format = same(format, "binary") ? GF_VTK_BASE64 : GF_VTK_ASCII;
    } else {
        gf_reader_fail(state->reader, "the format must be ascii, binary or appended, got \"%s\"",
                       gf_word_show(gf_span_of(format)).text);
    }
}

/* What follows need not be XML, so parsing ends here. */
static void start_appended(parse *state, const char **attributes)
{
    gf_reader *reader = state->reader;
    const char *at = end_of_tag(state);
    while (at < reader->end && isspace((unsigned char)*at))
        at++;
    if (at < reader->end && *at == '_')
        at++;
    state->outline->appended = (gf_span){at, (size_t)(reader->end - at)};
    state->outline->appended_base64 = same(attribute(attributes, "encoding", ""), "base64");
}

static bool stopped(const parse *state)
{
    return !gf_reader_ok(state->reader) || state->outline->appended.at;
}

static void on_start(void *user, const char *name, const char **attributes)
{
    parse *state = user;
    note_line(state);
    state->depth++;
    if (state->depth > MAX_DEPTH)
        gf_reader_fail(state->reader, "the XML is nested more than %d deep", MAX_DEPTH);
    else if (state->depth == FILE_DEPTH)
        start_file(state, attributes);
    else if (same(name, "AppendedData"))
        start_appended(state, attributes);
    else if (state->depth == PIECE_DEPTH && same(name, "Piece"))
        start_piece(state, attributes);
    else if (state->depth == ARRAY_DEPTH && state->section >= 0 && same(name, "DataArray"))
        start_array(state, attributes);
    for (int k = 0; state->depth == SECTION_DEPTH && state->piece && k < GF_VTK_SECTIONS; k++)
        if (same(name, sections[k].element))
            state->section = k;
    if (stopped(state))
        XML_StopParser(state->parser, XML_FALSE);
}

static void on_end(void *user, const char *name)
{
    (void)name;
    parse *state = user;
    if (state->depth == ARRAY_DEPTH)
        state->source = NULL;
    else if (state->depth == SECTION_DEPTH)
        state->section = -1;
    else if (state->depth == PIECE_DEPTH)
        state->piece = NULL;
    state->depth--;
}

static void on_text(void *user, const char *text, int length)
{
    parse *state = user;
    gf_vtk_source *source = state->source;
    if (!source || state->depth != ARRAY_DEPTH || length == 0 ||
        !gf_reader_fits(state->reader,
                        GF_RESERVE(source->text, source->room, source->length + (size_t)length)))
        return;
    memcpy(source->text + source->length, text, (size_t)length);
    source->length += (size_t)length;
}

/* A DTD's entities could expand without bound, and VTK writes none. */
static void on_doctype(void *user, const char *name, const char *system_id, const char *public_id,
                       int has_subset)
{
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    parse *state = user;
    note_line(state);
    gf_reader_fail(state->reader, "a VTK file may not have a DOCTYPE");
    XML_StopParser(state->parser, XML_FALSE);
}

static void feed(parse *state)
{
    gf_reader *reader = state->reader;
    for (const char *at = reader->at; !stopped(state);) {
        const int size = reader->end - at < CHUNK ? (int)(reader->end - at) : CHUNK;
        if (XML_Parse(state->parser, at, size, size == 0) != XML_STATUS_OK && !stopped(state)) {
            const enum XML_Error code = XML_GetErrorCode(state->parser);
            note_line(state);
            gf_reader_fits(reader, code != XML_ERROR_NO_MEMORY);
            gf_reader_fail(reader, "%s: %s",
                           size == 0 ? "the file is cut off" : "the XML is not valid",
                           XML_ErrorString(code));
        }
        if (size == 0)
            return;
        at += size;
    }
}

void gf_vtk_outline_parse(gf_reader *reader, gf_vtk_outline *outline)
{
    /* Decoded text is UTF-8, whatever it declares. */
    XML_Parser parser = XML_ParserCreate(reader->binary ? NULL : "UTF-8");
    reader->binary = false; /* places in XML are lines */
    reader->at = gf_read_word(reader).at;
    outline->packing.unread = (size_t)(reader->end - reader->at);
    if (!gf_reader_fits(reader, parser != NULL))
        return;
    parse state = {reader, outline, parser, .lines_before = reader->line - 1, .section = -1};
    XML_SetUserData(parser, &state);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    feed(&state);
    XML_ParserFree(parser);
}

void gf_vtk_outline_free(gf_vtk_outline *outline)
{
    for (size_t k = 0; k < outline->piece_count; k++)
        for (int section = 0; section < GF_VTK_SECTIONS; section++)
            for (int role = 0; role < GF_VTK_ROLES; role++)
                free(outline->pieces[k].sources[section][role].text);
    free(outline->pieces);
}
