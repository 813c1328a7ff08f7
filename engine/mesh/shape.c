/* The geometry of single cells. The schemes fan a cell into triangles from its centre, so it must
 * be star-shaped: some point, in what is called its kernel, sees the whole of every side. */
#include "engine/mesh/build.h"

#include <float.h>
#include <string.h>

/* A cell, or its kernel, thinner than this share of the perimeter is flat. */
static const double FLAT = 1e-10;
/* The centroid serves as the centre if it is this share of the cell's thickness from the line of
 * every side, or this share of the distance that the kernel's own centroid keeps. */
static const double WELL_INSIDE = 0.25;
/* Below this the squares and cubes of lengths would underflow. */
static const double LEAST_THICKNESS = 1e-30;

enum { KERNEL_ROOM = GF_MAX_CORNERS + 8 };

/* Corners relative to the first, which is repeated after the last. */
typedef struct outline {
    int count;
    gf_point at[KERNEL_ROOM + 1];
} outline;

typedef struct moments {
    double area, perimeter;
    gf_point centroid;
} moments;

static moments measure(const outline *shape)
{
    moments sum = {0};
    for (int k = 0; k < shape->count; k++) {
        const gf_point a = gf_minus(shape->at[k], shape->at[0]);
        const gf_point b = gf_minus(shape->at[k + 1], shape->at[0]);
        sum.area += 0.5 * gf_cross(a, b);
        sum.perimeter += gf_length(gf_minus(b, a));
        sum.centroid = gf_plus(sum.centroid, gf_times(gf_cross(a, b), gf_plus(a, b)));
    }
    if (sum.area > 0)
        sum.centroid = gf_plus(shape->at[0], gf_times(1 / (6 * sum.area), sum.centroid));
    return sum;
}

/* The least distance from a point to the lines of the sides; negative if it is behind one. */
static double clearance(const outline *shape, gf_point from)
{
    double least = INFINITY;
    for (int k = 0; k < shape->count; k++) {
        const gf_point side = gf_minus(shape->at[k + 1], shape->at[k]);
        const double twice_area = gf_cross(side, gf_minus(from, shape->at[k]));
        least = gf_min(least, twice_area == 0 ? 0 : twice_area / gf_length(side));
    }
    return least;
}

/* Keeps the part of a convex outline that is to the left of the line from a to b. */
static void clip(outline *shape, gf_point a, gf_point b)
{
    gf_point kept[KERNEL_ROOM];
    int count = 0;
    for (int k = 0; k < shape->count && count + 2 <= KERNEL_ROOM; k++) {
        const gf_point p = shape->at[k], q = shape->at[k + 1];
        const double left_p = gf_cross(gf_minus(b, a), gf_minus(p, a));
        const double left_q = gf_cross(gf_minus(b, a), gf_minus(q, a));
        if (left_p >= 0)
            kept[count++] = p;
        if ((left_p > 0 && left_q < 0) || (left_p < 0 && left_q > 0))
            kept[count++] = gf_plus(p, gf_times(left_p / (left_p - left_q), gf_minus(q, p)));
    }
    memcpy(shape->at, kept, (size_t)count * sizeof *kept);
    shape->count = count;
    shape->at[count] = shape->at[0];
}

static moments measure_kernel(const outline *shape)
{
    gf_box box = gf_box_round(shape->at[0], 0);
    for (int k = 1; k < shape->count; k++)
        box = gf_box_with(box, shape->at[k]);
    outline kernel = {
        4, {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low}};
    for (int k = 0; k < shape->count; k++)
        clip(&kernel, shape->at[k], shape->at[k + 1]);
    return measure(&kernel);
}

/* A pentagram's centre sees every side too, but the outline goes round it twice. */
static bool winds_once(const outline *shape, gf_point centre)
{
    int turns = 0;
    for (int k = 0; k < shape->count; k++)
        turns += shape->at[k].y <= centre.y && shape->at[k + 1].y > centre.y;
    return turns == 1;
}

static bool find_centre(const outline *shape, moments cell, gf_point *centre)
{
    *centre = cell.centroid;
    double room = clearance(shape, cell.centroid);
    if (room < WELL_INSIDE * 2 * cell.area / cell.perimeter) {
        const moments kernel = measure_kernel(shape);
        const double best = kernel.area > 0 ? clearance(shape, kernel.centroid) : 0;
        if (room < WELL_INSIDE * best) {
            *centre = kernel.centroid;
            room = best;
        }
    }
    return room > 0.25 * FLAT * cell.perimeter && winds_once(shape, *centre);
}

static bool separates(const gf_point *line, const gf_point *ends, double margin)
{
    const gf_point along = gf_minus(line[1], line[0]);
    const double first = gf_cross(along, gf_minus(ends[0], line[0]));
    const double second = gf_cross(along, gf_minus(ends[1], line[0]));
    return gf_min(first, second) < -margin && gf_max(first, second) > margin;
}

static bool crosses_itself(const outline *shape, double perimeter)
{
    const double margin = FLAT * perimeter * perimeter;
    for (int i = 0; i < shape->count; i++)
        for (int k = i + 2; k < shape->count; k++)
            if (separates(shape->at + i, shape->at + k, margin) &&
                separates(shape->at + k, shape->at + i, margin))
                return true;
    return false;
}

static gf_status measure_cell(gf_build *build, int cell, outline *shape)
{
    gf_mesh *mesh = build->mesh;
    const int first = mesh->cell_start[cell];
    shape->count = mesh->cell_start[cell + 1] - first;
    if (shape->count > GF_MAX_CORNERS)
        return gf_fail(build->error, GF_BAD_INPUT, "%s has %d corners, but the limit is %d",
                       gf_build_accuse(build, cell).text, shape->count, GF_MAX_CORNERS);
    const gf_point base = gf_corner_point(mesh, first);
    for (int k = 0; k < shape->count; k++)
        shape->at[k] = gf_minus(gf_corner_point(mesh, first + k), base);
    shape->at[shape->count] = shape->at[0];

    const moments found = measure(shape);
    const double least = gf_max(FLAT * found.perimeter, LEAST_THICKNESS);
    const bool flat = 2 * found.area <= least * found.perimeter;
    gf_point centre;
    if (flat || !find_centre(shape, found, &centre)) {
        const char *fault = "is not star-shaped: no point in it sees all its sides, so split it";
        if (crosses_itself(shape, found.perimeter))
            fault = "is tangled: its sides cross, so check the order of its corners";
        else if (flat)
            fault = "is flat: it has no area";
        return gf_fail(build->error, GF_BAD_INPUT, "%s %s", gf_build_accuse(build, cell).text,
                       fault);
    }
    mesh->area[cell] = found.area;
    mesh->centroid[cell] = gf_plus(base, found.centroid);
    mesh->centre[cell] = gf_plus(base, centre);
    return GF_OK;
}

gf_status gf_build_measure(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    if (!mesh->area && !(GF_OWN(&mesh->pool, mesh->area, mesh->cells) &&
                         GF_OWN(&mesh->pool, mesh->centroid, mesh->cells) &&
                         GF_OWN(&mesh->pool, mesh->centre, mesh->cells)))
        return gf_no_memory(build->error);
    outline shape = {0};
    gf_status status = GF_OK;
    for (int cell = 0; status == GF_OK && cell < mesh->cells; cell++)
        status = measure_cell(build, cell, &shape);
    return status;
}

gf_status gf_build_orient(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int first = mesh->cell_start[cell], last = mesh->cell_start[cell + 1] - 1;
        const gf_point base = gf_corner_point(mesh, first);
        double twice_area = 0;
        for (int j = first + 1; j < last; j++)
            twice_area += gf_cross(gf_minus(gf_corner_point(mesh, j), base),
                                   gf_minus(gf_corner_point(mesh, j + 1), base));
        for (int i = first + 1, j = last; twice_area < 0 && i < j; i++, j--) {
            const int swapped = mesh->corner_vertex[i];
            mesh->corner_vertex[i] = mesh->corner_vertex[j];
            mesh->corner_vertex[j] = swapped;
        }
    }
    return GF_OK;
}

double gf_cell_thickness(const gf_mesh *mesh, int cell)
{
    double perimeter = 0;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        perimeter += gf_length(gf_edge_normal(mesh, mesh->corner_edge[j]));
    return 2 * mesh->area[cell] / perimeter;
}

double gf_mesh_round_off(const gf_mesh *mesh)
{
    return 4 * DBL_EPSILON *
           gf_max(fabs(mesh->origin.x) + mesh->size.x, fabs(mesh->origin.y) + mesh->size.y);
}
