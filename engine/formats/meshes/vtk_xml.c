/* VTK's XML formats for unstructured grids (.vtu) and polygons (.vtp). */
#include "engine/formats/meshes/vtk.h"

#include <stdlib.h>
#include <string.h>

/* How far into a file its root element may be. */
enum { HEAD_BYTES = 4096 };

static const char *find(const char *from, const char *end, const char *text)
{
    return memmem(from, (size_t)(end - from), text, strlen(text));
}

gf_match gf_vtk_xml_match(gf_reader *reader)
{
    const char *end = reader->end;
    if (!find(reader->at, end - reader->at > HEAD_BYTES ? reader->at + HEAD_BYTES : end,
              "<VTKFile"))
        return GF_MATCH_NONE;
    const char *tag = find(reader->at, end, "<AppendedData");
    const char *tag_end = tag ? find(tag, end, ">") : NULL;
    return tag_end && !find(tag, tag_end, "base64") ? GF_MATCH_BINARY : GF_MATCH_TEXT;
}

static void read_ascii(gf_reader *reader, gf_span text, size_t count, const char *what,
                       gf_vtk_array *array)
{
    const int64_t line = reader->line;
    reader->at = text.at;
    reader->end = text.at + text.length;
    /* A count beyond the length of the text is wrong, and must not be allocated. */
    gf_vtk_array_create(reader, array, count < text.length ? count : text.length);
    size_t found = 0;
    for (; gf_peek_word(reader).length > 0; found++) {
        const double value = gf_read_real(reader, "a number");
        if (found < array->count)
            array->values[found] = value;
    }
    reader->line = line;
    if (found != count)
        gf_reader_fail(reader, "the %s have %zu numbers, but their count asks for %zu", what, found,
                       count);
}

static void read_array(gf_reader *reader, gf_vtk_outline *outline, const gf_vtk_source *source,
                       size_t count, const char *what, gf_vtk_array *array)
{
    if (source->format == GF_VTK_MISSING)
        gf_reader_fail(reader, "the piece has no DataArray of %s", what);
    if (!gf_reader_ok(reader))
        return;
    reader->line = source->line;
    gf_span data = {source->text ? source->text : "", source->length};
    if (source->format == GF_VTK_ASCII) {
        read_ascii(reader, data, count, what, array);
        return;
    }
    if (outline->unread_compressor)
        gf_reader_fail(reader, "the data is compressed with %s: save it with zlib, or uncompressed",
                       outline->unread_compressor);
    const bool appended = source->format == GF_VTK_APPENDED;
    if (appended && source->offset >= outline->appended.length)
        gf_reader_fail(reader,
                       "the file is cut off: the %s start at offset %zu of %zu appended bytes",
                       what, source->offset, outline->appended.length);
    if (!gf_reader_ok(reader))
        return;
    if (appended)
        data = (gf_span){outline->appended.at + source->offset,
                         outline->appended.length - source->offset};
    gf_vtk_unpack(reader, &outline->packing, data, !appended || outline->appended_base64,
                  source->type, count, what, array);
}

static void read_points(gf_reader *reader, gf_vtk_outline *outline, const gf_vtk_piece *piece)
{
    const gf_vtk_source *source = &piece->sources[GF_VTK_POINTS][0];
    if (source->format != GF_VTK_MISSING && source->components < 2)
        gf_reader_fail(reader, "points must have 2 or 3 components, got %zu", source->components);
    gf_vtk_array points = {0};
    read_array(reader, outline, source, piece->counts[GF_VTK_POINTS] * source->components, "points",
               &points);
    gf_vtk_add_points(reader, points, source->components);
    free(points.values);
}

static void read_cells(gf_reader *reader, gf_vtk_outline *outline, const gf_vtk_piece *piece,
                       int section, int first_vertex)
{
    const gf_vtk_source *sources = piece->sources[section];
    const size_t count = piece->counts[section];
    gf_vtk_cells cells = {.type = section == GF_VTK_STRIPS ? GF_VTK_STRIP : GF_VTK_POLYGON,
                          .first_vertex = first_vertex};
    read_array(reader, outline, &sources[GF_VTK_OFFSETS], count, "offsets", &cells.ends);
    const double total = gf_reader_ok(reader) ? cells.ends.values[count - 1] : 0;
    if (total >= 0 && total <= GF_MAX_ITEMS)
        read_array(reader, outline, &sources[GF_VTK_CONNECTIVITY], (size_t)total,
                   "connectivity values", &cells.points);
    else
        gf_reader_fail(reader, "the last offset, %g, is out of range", total);
    if (section == GF_VTK_CELLS)
        read_array(reader, outline, &sources[GF_VTK_TYPES], count, "cell types", &cells.types);
    reader->line = piece->line;
    gf_vtk_add_cells(reader, &cells);
    gf_vtk_cells_free(&cells);
}

static void read_piece(gf_reader *reader, gf_vtk_outline *outline, const gf_vtk_piece *piece)
{
    const int first_vertex = reader->draft.vertices;
    reader->line = piece->line;
    if (piece->counts[GF_VTK_POINTS] > 0)
        read_points(reader, outline, piece);
    for (int section = GF_VTK_CELLS; section < GF_VTK_SECTIONS; section++)
        if (piece->counts[section] > 0)
            read_cells(reader, outline, piece, section, first_vertex);
}

void gf_vtk_xml_read(gf_reader *reader)
{
    gf_vtk_outline outline = {0};
    gf_vtk_warn_of_ghosts(reader);
    gf_vtk_outline_parse(reader, &outline);
    const gf_span appended = outline.appended;
    if (appended.at && !find(appended.at, appended.at + appended.length, "</AppendedData"))
        gf_reader_fail(reader, "the file is cut off: it ends within the appended data");
    for (size_t k = 0; k < outline.piece_count && gf_reader_ok(reader); k++)
        read_piece(reader, &outline, &outline.pieces[k]);
    reader->line = 0;
    if (reader->draft.cells == 0)
        gf_reader_fail(reader, "the file has no 2-D cells");
    gf_vtk_outline_free(&outline);
}
