/* Grids on a rectangle. Cells run along x first. */
#include "engine/mesh/draft.h"

/* With six corners a cell, and a few more on the boundary, this keeps within GF_MAX_ITEMS. */
enum { MAX_GRID_CELLS = 150000000 };
/* The zigzag of a Kershaw grid is as high as for this many columns at most, or rows would cross. */
enum { KERSHAW_COLUMNS = 17 };

static gf_point scaled(const gf_grid *grid, gf_point unit)
{
    return (gf_point){grid->size.x * unit.x, grid->size.y * unit.y};
}

/* Node i of n along a length. Multiplying first makes round numbers come out exactly. */
static double spaced(double length, int i, int n)
{
    return i == n ? length : length * i / n;
}

/* Family 4 of the FVCA5 benchmark (Herbin and Hubert, 2008): every other column of nodes is
 * lifted by (5 / nx) sin(pi x) sin(pi y) exp(-5 (x - 0.7)^2) on the unit square. */
static double kershaw_lift(const gf_grid *grid, int i, int j)
{
    if (i % 2 == 1 || i == grid->nx || j == grid->ny)
        return 0;
    const double x = (double)i / grid->nx, y = (double)j / grid->ny;
    return 5 / gf_max(grid->nx, KERSHAW_COLUMNS) * sin(GF_PI * x) * sin(GF_PI * y) *
           exp(-5 * (x - 0.7) * (x - 0.7));
}

static void draw_lattice(const gf_grid *grid, gf_draft *draft)
{
    const int nx = grid->nx, ny = grid->ny;
    const bool halved = grid->type == GF_GRID_TRIANGULAR;
    const size_t cells = gf_grid_cells(grid);
    if (!gf_draft_reserve(draft, (size_t)(nx + 1) * (size_t)(ny + 1), cells,
                          cells * (halved ? 3 : 4)))
        return;
    for (int j = 0; j <= ny; j++)
        for (int i = 0; i <= nx; i++) {
            gf_point at = {spaced(grid->size.x, i, nx), spaced(grid->size.y, j, ny)};
            if (grid->type == GF_GRID_KERSHAW)
                at.y += grid->size.y * kershaw_lift(grid, i, j);
            gf_draft_vertex(draft, at);
        }
    for (int j = 0; j < ny; j++)
        for (int i = 0; i < nx; i++) {
            const int low = j * (nx + 1) + i, high = low + nx + 1;
            if (halved) {
                gf_draft_cell(draft, (int[]){low, high + 1, high}, 3);
                gf_draft_cell(draft, (int[]){low, low + 1, high + 1}, 3);
            } else {
                gf_draft_cell(draft, (int[]){low, low + 1, high + 1, high}, 4);
            }
        }
}

/* Hexagons surround the nodes of a lattice of nx by ny, bent by 0.1 sin(2 pi x) sin(2 pi y) along
 * the diagonal and cut into triangles. Their corners are the centroids of those triangles and, on
 * the boundary, the nodes and the points midway between them. */
static gf_point hexagon_seed(const gf_grid *grid, int i, int j)
{
    const double w = grid->nx - 1, h = grid->ny - 1;
    /* A node moves as many cells in x as in y, or the hexagons of a long lattice would fold. */
    const double bend =
        i < w && j < h ? 0.1 * gf_min(w, h) * sin(2 * GF_PI * i / w) * sin(2 * GF_PI * j / h) : 0;
    return (gf_point){(i + bend) / w, (j + bend) / h};
}

static void draw_hexagon_corners(const gf_grid *grid, gf_draft *draft)
{
    const int w = grid->nx - 1, h = grid->ny - 1;
    for (int j = 0; j < h; j++)
        for (int i = 0; i < w; i++) {
            const gf_point ends =
                gf_plus(hexagon_seed(grid, i, j), hexagon_seed(grid, i + 1, j + 1));
            const gf_point lower = gf_times(1.0 / 3, gf_plus(ends, hexagon_seed(grid, i + 1, j)));
            const gf_point upper = gf_times(1.0 / 3, gf_plus(ends, hexagon_seed(grid, i, j + 1)));
            gf_draft_vertex(draft, scaled(grid, lower));
            gf_draft_vertex(draft, scaled(grid, upper));
        }
    /* Then the boundary, anticlockwise from the origin in half steps. */
    for (int k = 0; k < 2 * w; k++)
        gf_draft_vertex(draft, scaled(grid, (gf_point){0.5 * k / w, 0}));
    for (int k = 0; k < 2 * h; k++)
        gf_draft_vertex(draft, scaled(grid, (gf_point){1, 0.5 * k / h}));
    for (int k = 2 * w; k > 0; k--)
        gf_draft_vertex(draft, scaled(grid, (gf_point){0.5 * k / w, 1}));
    for (int k = 2 * h; k > 0; k--)
        gf_draft_vertex(draft, scaled(grid, (gf_point){0, 0.5 * k / h}));
}

/* The place of a node on the way round the boundary, or -1. */
static int boundary_place(int w, int h, int i, int j)
{
    if (j == 0 || i == w)
        return i + j;
    return j == h || i == 0 ? 2 * (w + h) - i - j : -1;
}

static void draw_hexagon(const gf_grid *grid, int i, int j, gf_draft *draft)
{
    /* The six triangles round a node, anticlockwise: their square, and 1 for its upper half. */
    static const int around[6][3] = {{0, 0, 0},   {0, 0, 1},   {-1, 0, 0},
                                     {-1, -1, 1}, {-1, -1, 0}, {0, -1, 1}};
    const int w = grid->nx - 1, h = grid->ny - 1;
    int triangle[6], corners[9], count = 0, first = 0;
    for (int k = 0; k < 6; k++) {
        const int x = i + around[k][0], y = j + around[k][1];
        triangle[k] = x >= 0 && x < w && y >= 0 && y < h ? 2 * (y * w + x) + around[k][2] : -1;
        if (triangle[k] < 0)
            first = k;
    }
    for (int k = 0; k < 6; k++)
        if (triangle[(first + k) % 6] >= 0)
            corners[count++] = triangle[(first + k) % 6];
    const int place = boundary_place(w, h, i, j), ring = 4 * (w + h);
    for (int k = -1; place >= 0 && k <= 1; k++)
        corners[count++] = 2 * w * h + (2 * place + k + ring) % ring;
    gf_draft_cell(draft, corners, count);
}

static void draw_hexagons(const gf_grid *grid, gf_draft *draft)
{
    const size_t cells = gf_grid_cells(grid), ring = 4 * (size_t)(grid->nx + grid->ny);
    if (!gf_draft_reserve(draft, 2 * cells + ring, cells, 6 * cells))
        return;
    draw_hexagon_corners(grid, draft);
    for (int j = 0; j < grid->ny; j++)
        for (int i = 0; i < grid->nx; i++)
            draw_hexagon(grid, i, j, draft);
}

size_t gf_grid_cells(const gf_grid *grid)
{
    if (grid->nx < 1 || grid->ny < 1)
        return 0;
    return (size_t)grid->nx * (size_t)grid->ny * (grid->type == GF_GRID_TRIANGULAR ? 2 : 1);
}

static bool in_range(gf_point at, double least)
{
    return at.x > least && at.x <= GF_MAX_COORDINATE && at.y > least && at.y <= GF_MAX_COORDINATE;
}

/* The key at fault, or NULL. */
static const char *check_grid(const gf_grid *grid, gf_error *error)
{
    if ((unsigned)grid->type > GF_GRID_TRIANGULAR) {
        gf_describe(error, GF_BAD_INPUT, "there is no grid type %d", (int)grid->type);
        return "type";
    }
    if (grid->nx < 1 || grid->ny < 1) {
        gf_describe(error, GF_BAD_INPUT, "nx and ny must be at least 1, got %d and %d", grid->nx,
                    grid->ny);
        return grid->nx < 1 ? "nx" : "ny";
    }
    if (gf_grid_cells(grid) > MAX_GRID_CELLS) {
        gf_describe(error, GF_LIMIT, "the grid would have %zu cells, but the limit is %d",
                    gf_grid_cells(grid), MAX_GRID_CELLS);
        return "nx";
    }
    if (!in_range(grid->size, 0)) {
        gf_describe(error, GF_BAD_INPUT, "the size must be above 0 and at most %g, got %g by %g",
                    GF_MAX_COORDINATE, grid->size.x, grid->size.y);
        return "size";
    }
    if (!in_range(grid->origin, -GF_MAX_COORDINATE)) {
        gf_describe(error, GF_BAD_INPUT, "the origin must be within %g of 0, got x = %g, y = %g",
                    GF_MAX_COORDINATE, grid->origin.x, grid->origin.y);
        return "origin";
    }
    return NULL;
}

gf_status gf_mesh_generate(const gf_grid *grid, gf_mesh **mesh, gf_error *error)
{
    *mesh = NULL;
    const char *key = check_grid(grid, error);
    if (key)
        return gf_blame(error, "/mesh/%s", key);
    gf_draft draft = {.origin = grid->origin};
    /* A single row or column has no triangles to go round: it is made of rectangles. */
    const bool hexagons = grid->type == GF_GRID_HEXAGONAL && grid->nx > 1 && grid->ny > 1;
    if (hexagons)
        draw_hexagons(grid, &draft);
    else
        draw_lattice(grid, &draft);
    const gf_status status = gf_draft_assemble(&draft, mesh, error);
    if (status == GF_BAD_INPUT)
        gf_blame(error, "/mesh/size");
    if (status == GF_OK && grid->type == GF_GRID_CARTESIAN) {
        (*mesh)->columns = grid->nx;
        (*mesh)->rows = grid->ny;
    }
    return status;
}
