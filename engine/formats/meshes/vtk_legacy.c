/* The legacy VTK format: a version line, a title, ASCII or BINARY, and then sections that each
 * begin with a keyword. Binary numbers are big-endian. The values on points and cells, which come
 * last, are not read. */
#include "engine/formats/meshes/vtk.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct dataset {
    gf_reader *reader;
    gf_vtk_cells cells;
    int dimensions[3]; /* in points, of a structured dataset; else zeros */
    double origin[3], spacing[3];
    gf_vtk_array coordinates[3]; /* of a rectilinear grid */
} dataset;

static const gf_number_type INT_TYPE = {GF_SIGNED, 4};

static int read_count(gf_reader *reader, const char *things)
{
    return gf_reader_count(reader, gf_read_integer(reader, "a count"), 1, things);
}

static gf_number_type read_type(gf_reader *reader)
{
    return gf_vtk_number_type(reader, gf_read_word(reader));
}

/* A block of notes on the array before it, which an empty line ends. But a component without a
 * name has an empty line too. */
static void skip_metadata(gf_reader *reader, int64_t components)
{
    if (!gf_span_is(gf_peek_word(reader), "METADATA"))
        return;
    gf_read_word(reader);
    gf_read_line(reader);
    for (gf_span line = gf_read_line(reader); line.length > 0; line = gf_read_line(reader))
        for (int64_t k = 0; gf_span_is(line, "COMPONENT_NAMES") && k < components &&
                            gf_reader_ok(reader) && reader->at < reader->end;
             k++)
            gf_read_line(reader);
}

static void read_tuples(gf_reader *reader, gf_number_type type, int64_t tuples, int64_t components,
                        const char *what, gf_vtk_array *array)
{
    if (reader->binary)
        gf_read_line(reader);
    const int checked =
        gf_reader_count(reader, tuples * components, reader->binary ? type.size : 2, "numbers");
    gf_vtk_array_create(reader, array, (size_t)checked);
    for (size_t k = 0; k < array->count && gf_reader_ok(reader); k++)
        array->values[k] = gf_read_value(reader, type, what);
    skip_metadata(reader, components);
}

static void read_points(dataset *data, int unused)
{
    (void)unused;
    gf_reader *reader = data->reader;
    if (reader->draft.vertices > 0)
        gf_reader_fail(reader, "the file has POINTS twice");
    const int64_t count = read_count(reader, "points");
    gf_vtk_array points = {0};
    read_tuples(reader, read_type(reader), count, 3, "a coordinate", &points);
    gf_vtk_add_points(reader, points, 3);
    free(points.values);
}

/* Before version 5, one list has each cell's number of points and then the points. */
static void read_counted_cells(gf_reader *reader, int count, int size, gf_vtk_cells *cells)
{
    read_tuples(reader, INT_TYPE, size, 1, "a point number", &cells->points);
    if (!gf_vtk_array_create(reader, &cells->ends, (size_t)count))
        return;
    double *list = cells->points.values;
    int next = 0, kept = 0, cell = 0;
    for (; cell < count && next < size && list[next] >= 0 && list[next] < size - next; cell++) {
        for (int left = (int)list[next++]; left > 0; left--)
            list[kept++] = list[next++];
        cells->ends.values[cell] = kept;
    }
    if (cell < count || next < size)
        gf_reader_fail(reader, "the %d numbers above do not make the %d cells that they should",
                       size, count);
    cells->points.count = (size_t)kept;
}

/* From version 5 the count is of offsets, the first of which is 0. */
static void read_offset_cells(gf_reader *reader, int count, int size, gf_vtk_cells *cells)
{
    gf_read_keyword(reader, "OFFSETS");
    gf_vtk_array *ends = &cells->ends;
    read_tuples(reader, read_type(reader), count, 1, "an offset", ends);
    if (ends->count > 0) {
        if (ends->values[0] != 0)
            gf_reader_fail(reader, "the offsets start at %g, not at 0", ends->values[0]);
        ends->count--;
    }
    for (size_t k = 0; k < ends->count; k++)
        ends->values[k] = ends->values[k + 1];
    gf_read_keyword(reader, "CONNECTIVITY");
    read_tuples(reader, read_type(reader), size, 1, "a point number", &cells->points);
}

/* A failure in a cell names the cell, and not the line that the cursor has reached. */
static void add_cells(dataset *data)
{
    const int64_t line = data->reader->line;
    data->reader->line = 0;
    gf_vtk_add_cells(data->reader, &data->cells);
    data->reader->line = line;
    gf_vtk_cells_free(&data->cells);
}

/* `type` is that of all the cells, or -1 if CELL_TYPES follows. */
static void read_cells(dataset *data, int type)
{
    gf_reader *reader = data->reader;
    const int count = read_count(reader, "cells"), size = read_count(reader, "point numbers");
    if (gf_span_is(gf_peek_word(reader), "OFFSETS"))
        read_offset_cells(reader, count, size, &data->cells);
    else
        read_counted_cells(reader, count, size, &data->cells);
    data->cells.type = type;
    if (type < 0) {
        gf_read_keyword(reader, "CELL_TYPES");
        const int types = read_count(reader, "cell types");
        if ((size_t)types != data->cells.ends.count)
            gf_reader_fail(reader, "there are %d cell types for %zu cells", types,
                           data->cells.ends.count);
        read_tuples(reader, INT_TYPE, types, 1, "a cell type", &data->cells.types);
    }
    add_cells(data);
}

static void read_dimensions(dataset *data, int unused)
{
    (void)unused;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t points = gf_read_integer(data->reader, "a number of points");
        if (points < 1 || points > GF_MAX_ITEMS)
            gf_reader_fail(data->reader, "a grid cannot be %" PRId64 " points wide", points);
        data->dimensions[axis] = (int)points;
    }
}

static void read_vector(dataset *data, int is_spacing)
{
    for (int axis = 0; axis < 3; axis++)
        (is_spacing ? data->spacing : data->origin)[axis] = gf_read_real(data->reader, "a length");
}

static void read_coordinates(dataset *data, int axis)
{
    const int count = read_count(data->reader, "coordinates");
    read_tuples(data->reader, read_type(data->reader), count, 1, "a coordinate",
                &data->coordinates[axis]);
}

/* Text has a string a line. Binary puts a length before each, whose top two bits give its size. */
static void skip_strings(gf_reader *reader, int64_t count)
{
    gf_read_line(reader);
    for (int k = gf_reader_count(reader, count, 1, "strings"); k > 0 && gf_reader_ok(reader); k--) {
        if (!reader->binary) {
            gf_read_line(reader);
            continue;
        }
        const gf_number_type byte = {GF_UNSIGNED, 1};
        const size_t first = (size_t)gf_read_value(reader, byte, "a string");
        size_t length = first & 0x3FU;
        for (size_t more = (8U >> (first >> 6U)) - 1; more > 0; more--)
            length = length << 8U | (size_t)gf_read_value(reader, byte, "a string");
        gf_read_bytes(reader, length, "a string");
    }
}

static void skip_field(dataset *data, int unused)
{
    (void)unused;
    gf_reader *reader = data->reader;
    gf_read_word(reader);
    for (int left = read_count(reader, "arrays"); left > 0 && gf_reader_ok(reader); left--) {
        if (gf_span_is(gf_read_word(reader), "NULL_ARRAY"))
            continue;
        const int64_t components = read_count(reader, "components");
        const int64_t tuples = read_count(reader, "tuples");
        const gf_span type = gf_read_word(reader);
        gf_vtk_array values = {0};
        if (gf_span_is(type, "string")) {
            skip_strings(reader, tuples * components);
            skip_metadata(reader, components);
        } else {
            read_tuples(reader, gf_vtk_number_type(reader, type), tuples, components, "a number",
                        &values);
        }
        free(values.values);
    }
}

static const struct {
    const char *keyword;
    void (*read)(dataset *data, int variant);
    int variant;
} sections[] = {
    {"POINTS", read_points, 0},
    {"CELLS", read_cells, -1},
    {"VERTICES", read_cells, 0},
    {"LINES", read_cells, 0},
    {"POLYGONS", read_cells, GF_VTK_POLYGON},
    {"TRIANGLE_STRIPS", read_cells, GF_VTK_STRIP},
    {"DIMENSIONS", read_dimensions, 0},
    {"ORIGIN", read_vector, 0},
    {"SPACING", read_vector, 1},
    {"ASPECT_RATIO", read_vector, 1},
    {"X_COORDINATES", read_coordinates, 0},
    {"Y_COORDINATES", read_coordinates, 1},
    {"Z_COORDINATES", read_coordinates, 2},
    {"FIELD", skip_field, 0},
};

/* False at the end of the geometry. */
static bool read_section(dataset *data)
{
    const gf_span word = gf_read_word(data->reader);
    for (size_t k = 0; k < GF_COUNT(sections); k++)
        if (gf_span_is(word, sections[k].keyword)) {
            sections[k].read(data, sections[k].variant);
            return true;
        }
    if (word.length > 0 && !gf_span_is(word, "POINT_DATA") && !gf_span_is(word, "CELL_DATA"))
        gf_reader_expected(data->reader, "a keyword such as POINTS or CELLS", word);
    return false;
}

static void add_grid_points(dataset *data, int count, bool rectilinear)
{
    for (int axis = 0; rectilinear && axis < 3; axis++)
        if (data->coordinates[axis].count != (size_t)data->dimensions[axis])
            gf_reader_fail(data->reader,
                           "%c_COORDINATES has %zu values, but DIMENSIONS asks for %d", 'X' + axis,
                           data->coordinates[axis].count, data->dimensions[axis]);
    for (int point = 0; point < count && gf_reader_ok(data->reader); point++) {
        double at[3];
        for (int axis = 0, rest = point; axis < 3; rest /= data->dimensions[axis++]) {
            const int i = rest % data->dimensions[axis];
            at[axis] = rectilinear ? data->coordinates[axis].values[i]
                                   : data->origin[axis] + i * data->spacing[axis];
        }
        gf_reader_vertex(data->reader, at[0], at[1], at[2]);
    }
}

static void add_grid(dataset *data, gf_span kind)
{
    gf_reader *reader = data->reader;
    const int *size = data->dimensions;
    if ((size[0] > 1) + (size[1] > 1) + (size[2] > 1) != 2)
        gf_reader_fail(
            reader, "the grid has %d by %d by %d points, but the mesh must be 2-D, not 1-D or 3-D",
            size[0], size[1], size[2]);
    const int across = size[0] > 1 ? size[0] : size[1], up = size[2] > 1 ? size[2] : size[1];
    const size_t points = (size_t)across * (size_t)up;
    if (!gf_reader_allows(reader, points + 1 - (size_t)across - (size_t)up) ||
        !gf_reader_fits(reader, points <= GF_MAX_ITEMS))
        return;
    if (!gf_span_is(kind, "STRUCTURED_GRID"))
        add_grid_points(data, (int)points, gf_span_is(kind, "RECTILINEAR_GRID"));
    if ((size_t)reader->draft.vertices != points)
        gf_reader_fail(reader, "the grid has %d points, but DIMENSIONS asks for %zu",
                       reader->draft.vertices, points);
    for (int j = 0; j + 1 < up; j++)
        for (int i = 0; i + 1 < across && gf_reader_ok(reader); i++) {
            const int low = j * across + i;
            gf_reader_corner(reader, low);
            gf_reader_corner(reader, low + 1);
            gf_reader_corner(reader, low + across + 1);
            gf_reader_corner(reader, low + across);
            gf_reader_close_cell(reader, reader->draft.cells);
        }
}

/* Leaves the cursor after the word ASCII or BINARY. The title may be empty, or missing. */
static gf_span read_header(gf_reader *reader)
{
    gf_read_word(reader);
    gf_read_line(reader);
    const gf_span title = gf_read_line(reader);
    return gf_span_is(gf_peek_word(reader), "DATASET") ? title : gf_read_word(reader);
}

gf_match gf_vtk_legacy_match(gf_reader *reader)
{
    const gf_span first = gf_read_word(reader);
    if (!gf_span_is(first, "#vtk") &&
        !(gf_span_is(first, "#") && gf_span_is(gf_peek_word(reader), "vtk")))
        return GF_MATCH_NONE;
    return gf_span_is(read_header(reader), "BINARY") ? GF_MATCH_BINARY : GF_MATCH_TEXT;
}

void gf_vtk_legacy_read(gf_reader *reader)
{
    gf_vtk_warn_of_ghosts(reader);
    const gf_span form = read_header(reader);
    if (!gf_span_is(form, "ASCII") && !gf_span_is(form, "BINARY"))
        gf_reader_expected(reader, "ASCII or BINARY", form);
    reader->swapped = !gf_machine_is_big_endian();
    gf_read_keyword(reader, "DATASET");
    const gf_span kind = gf_read_word(reader);
    dataset data = {.reader = reader, .spacing = {1, 1, 1}};
    while (read_section(&data))
        continue;
    if (data.dimensions[0] > 0 && gf_reader_ok(reader)) {
        reader->line = 0;
        add_grid(&data, kind);
    }
    if (reader->draft.cells == 0)
        gf_reader_fail(reader, "the file has no 2-D cells: is it cut off?");
    for (int axis = 0; axis < 3; axis++)
        free(data.coordinates[axis].values);
}
