#include "engine/formats/meshes/vtk.h"

#include <stdlib.h>
#include <string.h>

enum { PIXEL = 8, QUADRATIC_POLYGON = 36, ANY = 0 };

/* Corners come first among a cell's points. Points and lines have none. */
static const struct shape {
    int type, corners, points;
} shapes[] = {{5, 3, 3},    {9, 4, 4},    {PIXEL, 4, 4}, {22, 3, 6},   {34, 3, 7},   {23, 4, 8},
              {28, 4, 9},   {30, 4, 6},   {69, 3, ANY},  {76, 3, ANY}, {70, 4, ANY}, {77, 4, ANY},
              {0, 0, ANY},  {1, 0, ANY},  {2, 0, ANY},   {3, 0, ANY},  {4, 0, ANY},  {21, 0, ANY},
              {35, 0, ANY}, {68, 0, ANY}, {75, 0, ANY}};

static const struct {
    int first, last;
} solids[] = {{10, 16}, {24, 27}, {29, 29}, {31, 33}, {37, 37}, {41, 42}, {71, 74}, {78, 81}};

static const struct {
    const char *names[4];
    gf_number_type type;
} number_types[] = {
    {{"Float32", "float", "vtktypefloat32"}, {GF_REAL, 4}},
    {{"Float64", "double", "vtktypefloat64"}, {GF_REAL, 8}},
    {{"Int8", "char", "vtktypeint8", "signed_char"}, {GF_SIGNED, 1}},
    {{"Int16", "short", "vtktypeint16"}, {GF_SIGNED, 2}},
    {{"Int32", "int", "vtktypeint32", "vtkIdType"}, {GF_SIGNED, 4}},
    {{"Int64", "long", "vtktypeint64"}, {GF_SIGNED, 8}},
    {{"UInt8", "unsigned_char", "vtktypeuint8"}, {GF_UNSIGNED, 1}},
    {{"UInt16", "unsigned_short", "vtktypeuint16"}, {GF_UNSIGNED, 2}},
    {{"UInt32", "unsigned_int", "vtktypeuint32"}, {GF_UNSIGNED, 4}},
    {{"UInt64", "unsigned_long", "vtktypeuint64"}, {GF_UNSIGNED, 8}},
};

gf_number_type gf_vtk_number_type(gf_reader *reader, gf_span name)
{
    for (size_t k = 0; k < GF_COUNT(number_types); k++)
        for (size_t n = 0; n < GF_COUNT(number_types[k].names) && number_types[k].names[n]; n++)
            if (gf_span_is(name, number_types[k].names[n]))
                return number_types[k].type;
    gf_reader_expected(reader, "a type of number", name);
    return number_types[0].type;
}

bool gf_vtk_array_create(gf_reader *reader, gf_vtk_array *array, size_t count)
{
    free(array->values);
    *array = (gf_vtk_array){0};
    if (gf_reader_ok(reader) && gf_reader_fits(reader, GF_NEW(array->values, count)))
        array->count = count;
    return gf_reader_ok(reader);
}

void gf_vtk_add_points(gf_reader *reader, gf_vtk_array points, size_t components)
{
    for (size_t k = 0; k + components <= points.count && gf_reader_ok(reader); k += components)
        gf_reader_vertex(reader, points.values[k], points.values[k + 1],
                         components > 2 ? points.values[k + 2] : 0);
}

/* One cell of the file. */
typedef struct element {
    size_t index;
    double type;
    const double *points;
    int count;
} element;

static int count_corners(gf_reader *reader, element cell)
{
    if (cell.type == GF_VTK_POLYGON)
        return cell.count;
    if (cell.type == QUADRATIC_POLYGON)
        return cell.count / 2;
    for (size_t k = 0; k < GF_COUNT(shapes); k++) {
        if (shapes[k].type != cell.type)
            continue;
        if (cell.count < shapes[k].corners ||
            (shapes[k].points != ANY && cell.count != shapes[k].points))
            gf_reader_fail(reader, "VTK cell %zu has %d points, which does not suit its type, %g",
                           cell.index, cell.count, cell.type);
        return shapes[k].corners;
    }
    for (size_t k = 0; k < GF_COUNT(solids); k++)
        if (cell.type >= solids[k].first && cell.type <= solids[k].last)
            gf_reader_fail(reader,
                           "VTK cell %zu is 3-D (type %g), but the mesh must be 2-D: save a slice",
                           cell.index, cell.type);
    gf_reader_fail(reader, "VTK cell %zu has the unknown type %g", cell.index, cell.type);
    return 0;
}

static void add_polygon(gf_reader *reader, element cell, int corners, int first_vertex)
{
    const int available = reader->draft.vertices - first_vertex;
    for (int k = 0; k < corners && gf_reader_ok(reader); k++) {
        const double point = cell.points[cell.type == PIXEL && k >= 2 ? 5 - k : k];
        if (point >= 0 && point < available && point == floor(point))
            gf_reader_corner(reader, first_vertex + (int)point);
        else
            gf_reader_fail(reader,
                           "VTK cell %zu uses point %.15g, but there are %d, numbered from 0",
                           cell.index, point, available);
    }
    gf_reader_close_cell(reader, (int64_t)cell.index);
}

/* A strip may repeat a point in order to turn, which makes no triangle. */
static void add_strip(gf_reader *reader, element strip, int first_vertex)
{
    for (; strip.count >= 3 && gf_reader_ok(reader); strip.count--, strip.points++) {
        const double *p = strip.points;
        if (p[0] != p[1] && p[1] != p[2] && p[0] != p[2])
            add_polygon(reader, strip, 3, first_vertex);
    }
}

void gf_vtk_add_cells(gf_reader *reader, const gf_vtk_cells *cells)
{
    reader->draft.label_kind = "VTK cell";
    size_t begin = 0;
    for (size_t k = 0; k < cells->ends.count && gf_reader_ok(reader); k++) {
        const double end = cells->ends.values[k];
        if (!(end >= (double)begin && end <= (double)cells->points.count && end == floor(end))) {
            gf_reader_fail(reader,
                           "the offset of VTK cell %zu is %.15g, but must be from %zu to %zu", k,
                           end, begin, cells->points.count);
            return;
        }
        const element cell = {k, cells->types.values ? cells->types.values[k] : cells->type,
                              cells->points.values + begin, (int)((size_t)end - begin)};
        begin = (size_t)end;
        if (cell.type == GF_VTK_STRIP) {
            add_strip(reader, cell, cells->first_vertex);
            continue;
        }
        const int corners = count_corners(reader, cell);
        if (corners > 0)
            add_polygon(reader, cell, corners, cells->first_vertex);
    }
    if (begin != cells->points.count)
        gf_reader_fail(reader, "the cells list %zu point numbers, but their offsets end at %zu",
                       cells->points.count, begin);
}

void gf_vtk_warn_of_ghosts(gf_reader *reader)
{
    static const char name[] = "vtkGhostType";
    if (memmem(reader->start, (size_t)(reader->end - reader->start), name, sizeof name - 1))
        gf_warn(&reader->draft.warnings, "ghost-cells",
                "The mesh file has the array %s, which is not read: cells that it hides are part "
                "of this run. To leave them out, use rock.active.",
                name);
}

void gf_vtk_cells_free(gf_vtk_cells *cells)
{
    free(cells->points.values);
    free(cells->ends.values);
    free(cells->types.values);
    *cells = (gf_vtk_cells){0};
}
