/* Points are laid on the mesh in the first of these ways that applies:
 *
 * 1. Each cell holds one point, or each cell of the mesh before refinement does.
 * 2. The points are the centres of a raster that covers the mesh.
 * 3. They are the centroids of some of the cells; the others have no value.
 * 4. They are scattered over the mesh. A cell takes the mean of those in it, or else the nearest.
 *
 * The last two are not tried on as many points as cells, which is a list in the order of the cells.
 */
#include "engine/formats/properties/points.h"

#include "engine/formats/properties/mean.h"

#include <limits.h>

/* As shares of a cell's width. */
static const double AT_CENTROID = 0.15, ON_OUTLINE = 1e-3;

enum { NONE = -1, SEVERAL = -2 };

typedef struct matching {
    gf_pool pool;
    const gf_mesh *mesh;
    gf_samples samples;
    gf_box_tree tree; /* of the samples */
    int *centre_of;   /* [samples] the cell at whose centroid it is, or NONE */
    int *source_of;   /* [samples] the source cell that it touches, NONE or SEVERAL */
    int *in_cell;     /* [cells] its sample, NONE or SEVERAL */
    int *in_source;   /* [source_cells] likewise */
} matching;

static double cell_width(const gf_mesh *mesh, int cell)
{
    return mesh->area[cell] / gf_length(gf_box_size(gf_cell_extent(mesh, cell)));
}

static void start_search(const matching *match, int cell, gf_box_search *search)
{
    const double reach = ON_OUTLINE * cell_width(match->mesh, cell);
    const gf_box extent = gf_cell_extent(match->mesh, cell);
    gf_box_search_start(search, &match->tree, gf_box_of_segment(extent.low, extent.high, reach));
}

/* The next sample of a cell, or NONE. The centroid of a bent cell is its own, wherever it lies. */
static int next_sample(const matching *match, int cell, gf_box_search *search)
{
    const double reach = ON_OUTLINE * cell_width(match->mesh, cell);
    for (int i = gf_box_search_next(search); i >= 0; i = gf_box_search_next(search))
        if (match->centre_of[i] == NONE
                ? gf_cell_touches(match->mesh, cell, match->samples.items[i].at, reach)
                : match->centre_of[i] == cell)
            return i;
    return NONE;
}

static void note(int *held, int item)
{
    *held = *held == NONE || *held == item ? item : SEVERAL;
}

static bool new_list(gf_pool *pool, int **list, size_t count)
{
    if (!GF_OWN(pool, *list, count))
        return false;
    for (size_t i = 0; i < count; i++)
        (*list)[i] = NONE;
    return true;
}

static void find_centroids(matching *match)
{
    const gf_mesh *mesh = match->mesh;
    for (int k = 0; k < mesh->cells; k++) {
        const double reach = AT_CENTROID * cell_width(mesh, k);
        gf_box_search search;
        gf_box_search_start(&search, &match->tree, gf_box_round(mesh->centroid[k], reach));
        for (int i = gf_box_search_next(&search); i >= 0; i = gf_box_search_next(&search)) {
            const gf_point at = match->samples.items[i].at;
            const double gap = gf_length(gf_minus(at, mesh->centroid[k]));
            const int rival = match->centre_of[i];
            if (gap <= (rival == NONE ? reach : gf_length(gf_minus(at, mesh->centroid[rival]))))
                match->centre_of[i] = k;
        }
    }
}

static bool match_cells(const gf_mesh *mesh, gf_samples samples, matching *match)
{
    *match = (matching){.mesh = mesh, .samples = samples};
    if (samples.count > INT_MAX ||
        !gf_box_tree_create(&match->pool, &match->tree, (int)samples.count) ||
        !new_list(&match->pool, &match->centre_of, samples.count) ||
        !new_list(&match->pool, &match->source_of, samples.count) ||
        !new_list(&match->pool, &match->in_cell, (size_t)mesh->cells) ||
        !new_list(&match->pool, &match->in_source, (size_t)mesh->source_cells))
        return false;
    for (int i = 0; i < match->tree.count; i++)
        match->tree.leaves[i] = (gf_boxed){gf_box_round(samples.items[i].at, 0), i};
    gf_box_tree_sort(&match->tree);
    find_centroids(match);
    for (int k = 0; k < mesh->cells; k++) {
        gf_box_search search;
        start_search(match, k, &search);
        for (int i = next_sample(match, k, &search); i >= 0; i = next_sample(match, k, &search)) {
            note(&match->in_cell[k], i);
            note(&match->in_source[mesh->source[k]], i);
            note(&match->source_of[i], mesh->source[k]);
        }
    }
    return true;
}

static int sample_of(const matching *match, int cell, bool by_source)
{
    return by_source ? match->in_source[match->mesh->source[cell]] : match->in_cell[cell];
}

static bool has_one_each(const matching *match, bool by_source)
{
    for (int k = 0; k < match->mesh->cells; k++) {
        const int i = sample_of(match, k, by_source);
        if (i < 0 || match->source_of[i] == SEVERAL)
            return false;
    }
    return true;
}

gf_status gf_points_match_cells(const gf_property_file *file, gf_samples samples, bool *match)
{
    matching found;
    const bool made = match_cells(file->mesh, samples, &found);
    *match = made && has_one_each(&found, true);
    gf_pool_free(&found.pool);
    return made ? GF_OK : gf_no_memory(file->error);
}

static gf_status lay_one_each(gf_property_file *file, const matching *match, bool by_source)
{
    const gf_status status = gf_property_start_placing(file);
    for (int k = 0; !status && k < match->mesh->cells; k++) {
        const int i = sample_of(match, k, by_source);
        if (i >= 0)
            gf_layer_set(&file->layer, (size_t)k, match->samples.items[i].value,
                         match->samples.items[i].line);
    }
    return status;
}

/* The centroids of a coarser mesh can be a quarter of this one's, so most cells must have a row,
 * unless the rows say which cells are active. */
static bool lists_some_cells(const gf_property_file *file, const matching *match)
{
    int listed = 0;
    for (int k = 0; k < match->mesh->cells; k++) {
        const int i = match->in_cell[k];
        if (i == SEVERAL || (i >= 0 && match->centre_of[i] != k))
            return false;
        listed += i >= 0;
    }
    return gf_use_is(file->use, "ACTNUM") ? (size_t)listed == match->samples.count
                                          : 3 * (double)listed > match->mesh->cells;
}

typedef struct disc {
    gf_point centre;
    double squared_radius;
} disc;

static bool meets_disc(void *context, gf_box box)
{
    const disc *sought = context;
    return gf_box_squared_gap(box, sought->centre) <= sought->squared_radius;
}

/* Of several as near, the first. */
static int find_nearest(const matching *match, gf_point at, double *gap)
{
    disc sought = {at, gf_box_tree_nearest(&match->tree, at)};
    *gap = sqrt(sought.squared_radius);
    gf_box_search search;
    gf_box_search_start(&search, &match->tree, gf_box_round(at, 0));
    int nearest = match->tree.count - 1;
    for (int i = nearest; i >= 0; i = gf_box_search_where(&search, meets_disc, &sought))
        nearest = i < nearest ? i : nearest;
    return nearest;
}

static gf_status lay_scattered(gf_property_file *file, const matching *match)
{
    const gf_mesh *mesh = match->mesh;
    const gf_sample *samples = match->samples.items;
    const gf_status status = gf_property_start_placing(file);
    int empty = 0;
    double farthest = 0;
    for (int k = 0; !status && k < mesh->cells; k++) {
        gf_mean mean = gf_mean_start(file->use);
        gf_box_search search;
        start_search(match, k, &search);
        for (int i = next_sample(match, k, &search); i >= 0; i = next_sample(match, k, &search))
            gf_mean_add(&mean, samples[i].value, samples[i].weight, samples[i].line);
        if (match->in_cell[k] == NONE) {
            double gap = 0;
            const int nearest = find_nearest(match, mesh->centroid[k], &gap);
            gf_mean_add(&mean, samples[nearest].value, 1, samples[nearest].line);
            farthest = gf_max(farthest, gap);
            empty++;
        }
        const bool known = gf_mean_is_known(&mean);
        gf_layer_set(&file->layer, (size_t)k, known ? gf_mean_value(&mean) : NAN,
                     known ? mean.line : mean.missing_line);
    }
    if (empty)
        gf_property_warn(file, "nearest-point", 0,
                         "%d of the %d cells hold none of its points, and take the value of the "
                         "nearest, up to %.3g away",
                         empty, mesh->cells, farthest);
    return status;
}

static gf_box extent_of(gf_samples samples)
{
    gf_box extent = GF_EMPTY_BOX;
    for (size_t i = 0; i < samples.count; i++)
        extent = gf_box_with(extent, samples.items[i].at);
    return extent;
}

/* Whether some points are in the mesh, and they come within their mean spacing of every side. */
static bool spans_mesh(const matching *match)
{
    bool inside = false;
    for (size_t i = 0; i < match->samples.count; i++)
        inside |= match->source_of[i] != NONE;
    const gf_box points = extent_of(match->samples), mesh = gf_mesh_extent(match->mesh);
    const gf_point size = gf_box_size(points), whole = gf_box_size(mesh);
    const double count = (double)match->samples.count;
    const double spacing = sqrt(size.x * size.y / count); /* or that of stretched cells: */
    const gf_point reach = {gf_max(spacing, whole.x / sqrt(count) * (size.x > whole.x / 2)),
                            gf_max(spacing, whole.y / sqrt(count) * (size.y > whole.y / 2))};
    return inside &&
           gf_box_holds((gf_box){gf_minus(points.low, reach), gf_plus(points.high, reach)}, mesh);
}

static bool lie_within_mesh(const gf_mesh *mesh, gf_samples samples)
{
    const gf_point slack = gf_times(ON_OUTLINE, mesh->size);
    return gf_box_holds((gf_box){gf_times(-1, slack), gf_plus(mesh->size, slack)},
                        extent_of(samples));
}

/* A list in other units can be a raster too, with the whole mesh in one corner of it. */
static bool is_gridded(const matching *match, const gf_raster *raster, bool guessed)
{
    const size_t count = match->samples.count, pixels = raster->columns * raster->rows;
    if (guessed && (raster->columns < 2 || raster->rows < 2 || 2 * count <= pixels || count < 4))
        return false;
    if (count == (size_t)match->mesh->source_cells)
        return pixels == count && lie_within_mesh(match->mesh, match->samples);
    return pixels > 0;
}

static bool fills_every_cell(const matching *match)
{
    for (int k = 0; k < match->mesh->cells; k++)
        if (match->in_cell[k] == NONE)
            return false;
    return true;
}

static gf_status lay_unmatched(gf_property_file *file, const matching *match, bool guessed)
{
    const bool is_list = match->samples.count == (size_t)match->mesh->source_cells;
    gf_raster raster;
    gf_status status = gf_samples_raster(file, match->samples, &raster);
    const bool gridded = !status && is_gridded(match, &raster, guessed);
    if (gridded)
        status = gf_raster_lay(file, &raster);
    gf_layer_free(&raster.pixels);
    if (status != GF_BAD_INPUT && (status || gridded))
        return status;
    if (!guessed && !is_list && (!gridded || gf_use_is(file->use, "ACTNUM")) &&
        lists_some_cells(file, match))
        return lay_one_each(file, match, false);
    if (gridded)
        return status;
    if (is_list || !spans_mesh(match) ||
        (guessed && (file->field->layer || !fills_every_cell(match))))
        return gf_property_refuse_extent(file, "the cloud of its points",
                                         extent_of(match->samples));
    return lay_scattered(file, match);
}

gf_status gf_points_lay(gf_property_file *file, gf_samples samples, bool guessed)
{
    matching match;
    gf_status status = GF_OK;
    if (!match_cells(file->mesh, samples, &match))
        status = gf_no_memory(file->error);
    else if (has_one_each(&match, false))
        status = lay_one_each(file, &match, false);
    else if (has_one_each(&match, true))
        status = lay_one_each(file, &match, true);
    else
        status = lay_unmatched(file, &match, guessed);
    gf_pool_free(&match.pool);
    return status;
}
