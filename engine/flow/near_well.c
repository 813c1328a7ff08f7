/* Radial flow into a well has the pressure ln r, with r measured in the rock's metric. HMM solves
 * for that flow on the cells within a disc round the well, given
 *
 *   - ln r on the rim of those cells, and on boundaries that have a pressure;
 *   - the flux of ln r, which is the angle that an edge subtends, on other boundaries;
 *   - a sink of the whole angle round the well, shared among its cells.
 *
 * Any flow near the well is this one, times the rate, plus one that is smooth there. So the well's
 * cells take the logarithm of Peaceman's equivalent radius, for whatever shape they have.
 *
 * The sink is in effect at the middle of the well's cells. The disc is centred there too, so that
 * the mean of ln r over its rim is the same wherever in them the well lies. */
#include "engine/flow/near_well.h"

#include "engine/hmm/hmm.h"
#include "engine/mesh/draft.h"

/* The disc's radius, in diameters of its longest cell. The error falls at least as its square. */
#define REACH 3.0
/* A cell must be this many times as long as the longest so far to widen the disc. */
#define GROWTH 1.5
/* Shapes that differ by less than this share are the same, and a smaller angle is none. */
#define ALIKE 1e-3
/* Fills the disc for cells up to five hundred times as long as they are wide. */
enum { MOST_CELLS = 20000 };

struct gf_near_well {
    const gf_problem *problem;
    bool *open;         /* [edges] on a boundary with a pressure */
    int *cell_mark;     /* [cells] one more than the last well whose disc held it */
    int *vertex_number; /* [vertices] one more than its place in the draft; 0 between wells */
    int *cells;         /* [cells] those of the disc, the well's own first */
    double *pressure;   /* [cells] of those */
    int count;
    const gf_location *location;
    gf_tensor metric;
    gf_point at; /* the well */
};

gf_near_well *gf_near_well_create(gf_pool *pool, const gf_problem *problem)
{
    const gf_mesh *mesh = problem->mesh;
    gf_near_well *self;
    if (!GF_OWN(pool, self, 1) || !GF_OWN(pool, self->open, mesh->edges) ||
        !GF_OWN(pool, self->cell_mark, mesh->cells) ||
        !GF_OWN(pool, self->vertex_number, mesh->vertices) ||
        !GF_OWN(pool, self->cells, mesh->cells) || !GF_OWN(pool, self->pressure, mesh->cells))
        return NULL;
    self->problem = problem;
    for (int i = 0; i < mesh->boundary_edges; i++)
        self->open[mesh->boundary_edge[i]] = gf_link_exchanger(problem, i)->takes_pressure;
    return self;
}

/* ---- Geometry in the metric ---- */

static double product(const gf_near_well *near, gf_point a, gf_point b)
{
    return gf_dot(a, gf_tensor_times(near->metric, b));
}

static double square(const gf_near_well *near, gf_point a)
{
    return product(near, a, a);
}

static gf_point edge_end(const gf_near_well *near, int edge, int end)
{
    const gf_mesh *mesh = near->problem->mesh;
    return mesh->vertex[mesh->edge[edge].vertex[end]];
}

static gf_point nearest_on_edge(const gf_near_well *near, int edge, gf_point to)
{
    const gf_point from = edge_end(near, edge, 0), way = gf_minus(edge_end(near, edge, 1), from);
    const double share = product(near, gf_minus(to, from), way) / square(near, way);
    return gf_plus(from, gf_times(gf_max(0, gf_min(1, share)), way));
}

static bool holds_well(const gf_near_well *near, int edge)
{
    const int *ends = near->problem->mesh->edge[edge].vertex, vertex = near->location->vertex;
    return edge == near->location->edge || ends[0] == vertex || ends[1] == vertex;
}

/* The angle at the well from the edge's first end to its second: the flux of ln r across it. */
static double subtended(const gf_near_well *near, int edge)
{
    const gf_point a = gf_minus(edge_end(near, edge, 0), near->at);
    const gf_point b = gf_minus(edge_end(near, edge, 1), near->at);
    return holds_well(near, edge) ? 0 : atan2(gf_cross(a, b), product(near, a, b));
}

static double whole_angle(const gf_near_well *near)
{
    const gf_mesh *mesh = near->problem->mesh;
    double angle = 0;
    for (int k = 0; k < near->location->count; k++) {
        const int cell = near->location->cells[k];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
            angle += gf_corner_sign(mesh, j) * subtended(near, mesh->corner_edge[j]);
    }
    return angle;
}

static double square_diameter(const gf_near_well *near, int cell)
{
    const gf_mesh *mesh = near->problem->mesh;
    double most = 0;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        for (int i = mesh->cell_start[cell]; i < j; i++)
            most = gf_max(
                most, square(near, gf_minus(gf_corner_point(mesh, i), gf_corner_point(mesh, j))));
    return most;
}

/* ---- The disc ---- */

/* The middle of the vertex, edge or cell that holds the well. */
static gf_point middle_of_place(const gf_near_well *near)
{
    const gf_mesh *mesh = near->problem->mesh;
    const gf_location *location = near->location;
    if (location->inside)
        return mesh->centre[location->cells[0]];
    return location->vertex >= 0 ? mesh->vertex[location->vertex]
                                 : gf_edge_midpoint(mesh, location->edge);
}

static void take(gf_near_well *near, int cell, int mark)
{
    if (near->cell_mark[cell] == mark)
        return;
    near->cell_mark[cell] = mark;
    near->cells[near->count++] = cell;
}

/* Adds the cells that come within the root of `reach`. */
static void spread_to(gf_near_well *near, double reach, int mark)
{
    const gf_mesh *mesh = near->problem->mesh;
    const gf_point middle = middle_of_place(near);
    for (int k = 0; k < near->count && near->count < MOST_CELLS; k++) {
        const int cell = near->cells[k];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const int other = gf_cell_across(mesh, cell, j);
            if (near->cell_mark[other] == mark)
                continue;
            const gf_point nearest = nearest_on_edge(near, mesh->corner_edge[j], middle);
            if (square(near, gf_minus(nearest, middle)) < reach * (1 - ALIKE * ALIKE))
                take(near, other, mark);
        }
    }
}

/* Longer cells nearby spoil radial flow as the well's own do, so the disc grows to suit them. */
static void gather(gf_near_well *near, int mark)
{
    near->count = 0;
    for (int k = 0; k < near->location->count; k++)
        take(near, near->location->cells[k], mark);
    double suited = 0, longest = 0; /* squared diameters */
    for (int k = 0;;) {
        for (; k < near->count; k++)
            longest = gf_max(longest, square_diameter(near, near->cells[k]));
        if (longest <= GROWTH * GROWTH * suited)
            return;
        suited = longest;
        spread_to(near, REACH * REACH * suited, mark);
    }
}

typedef struct surroundings {
    bool open;    /* the disc meets a boundary with a pressure */
    bool cramped; /* a wall turns the flow from radial, or a boundary is a side of the well's cells
                   */
} surroundings;

static surroundings survey(const gf_near_well *near)
{
    const gf_mesh *mesh = near->problem->mesh;
    surroundings found = {false, false};
    for (int k = 0; k < near->count; k++) {
        const int cell = near->cells[k];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const int e = mesh->corner_edge[j];
            found.open |= near->open[e];
            if (mesh->edge[e].cell[1] < 0 && (!near->open[e] || k < near->location->count))
                found.cramped |= near->location->inside || fabs(subtended(near, e)) > ALIKE;
        }
    }
    return found;
}

/* On equal rectangles along the rock's axes HMM is the five-point scheme, which Peaceman solved. */
static bool is_uniform_grid(const gf_near_well *near)
{
    const gf_mesh *mesh = near->problem->mesh;
    const double area = mesh->area[near->cells[0]];
    for (int k = 0; k < near->count; k++) {
        const int cell = near->cells[k], first = mesh->cell_start[cell];
        if (mesh->cell_start[cell + 1] - first != 4 || fabs(mesh->area[cell] - area) > ALIKE * area)
            return false;
        for (int j = 0; j < 3; j++) {
            const gf_point corner = gf_corner_point(mesh, first + j + 1);
            const gf_point a = gf_minus(gf_corner_point(mesh, first + j), corner);
            const gf_point b = gf_minus(gf_corner_point(mesh, first + (j + 2) % 4), corner);
            if (fabs(product(near, a, b)) > ALIKE * area)
                return false;
        }
    }
    return true;
}

/* Cell k of the disc is near->cells[k], with its corners in the same order. */
static gf_status cut_out(gf_near_well *near, gf_mesh **disc, gf_error *error)
{
    const gf_mesh *mesh = near->problem->mesh;
    gf_draft draft = {0};
    for (int k = 0; k < near->count; k++) {
        const int cell = near->cells[k];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            int *number = &near->vertex_number[mesh->corner_vertex[j]];
            if (!*number) {
                gf_draft_vertex(&draft, gf_corner_point(mesh, j));
                *number = draft.vertices;
            }
            gf_draft_corner(&draft, *number - 1);
        }
        gf_draft_close_cell(&draft, 0);
    }
    for (int k = 0; k < near->count; k++)
        for (int j = mesh->cell_start[near->cells[k]]; j < mesh->cell_start[near->cells[k] + 1];
             j++)
            near->vertex_number[mesh->corner_vertex[j]] = 0;
    return gf_draft_assemble(&draft, disc, error);
}

/* ---- The solve ---- */

typedef struct disc_flow {
    gf_mesh *mesh;
    gf_pool pool;
    gf_volumes *volumes;
    gf_hmm *hmm;
    gf_tensor *tensor;     /* [cells] */
    double *zeros, *sink;  /* [cells] */
    bool *fixed;           /* [edges] */
    double *inflow;        /* [boundary_edges] */
    int *anchor;           /* [parts] the edge farthest from the well, or -1 once one is fixed */
    gf_hmm_solution value; /* borrows `cell` */
} disc_flow;

static void set_rim(const gf_near_well *near, disc_flow *flow)
{
    const gf_mesh *mesh = near->problem->mesh, *disc = flow->mesh;
    for (int i = 0; i < disc->boundary_edges; i++)
        flow->anchor[disc->part[disc->edge[disc->boundary_edge[i]].cell[0]]] =
            disc->boundary_edge[i];
    for (int i = 0; i < disc->boundary_edges; i++) {
        const int e = disc->boundary_edge[i], cell = disc->edge[e].cell[0];
        const int side = disc->edge[e].corner[0] - disc->cell_start[cell];
        const int whole = mesh->corner_edge[mesh->cell_start[near->cells[cell]] + side];
        const gf_point arm = gf_minus(gf_edge_midpoint(mesh, whole), near->at);
        const bool at_well = holds_well(near, whole);
        flow->fixed[e] = !at_well && (mesh->edge[whole].cell[1] >= 0 || near->open[whole]);
        flow->inflow[i] = flow->fixed[e] ? 0 : subtended(near, whole);
        flow->value.face[e] = at_well ? 0 : 0.5 * log(square(near, arm));
        int *anchor = &flow->anchor[disc->part[cell]];
        if (flow->fixed[e])
            *anchor = -1;
        else if (*anchor >= 0 &&
                 square(near, arm) >
                     square(near, gf_minus(gf_edge_midpoint(disc, *anchor), near->at)))
            *anchor = e;
    }
    for (int part = 0; part < disc->parts; part++)
        if (flow->anchor[part] >= 0)
            flow->fixed[flow->anchor[part]] = true;
}

static gf_status solve_disc(gf_near_well *near, disc_flow *flow, gf_tensor shape, double angle,
                            gf_error *error)
{
    gf_pool *pool = &flow->pool;
    const gf_mesh *disc = flow->mesh;
    flow->volumes = gf_volumes_of_mesh(pool, disc, 1);
    if (!GF_OWN(pool, flow->tensor, disc->cells) || !GF_OWN(pool, flow->zeros, disc->cells) ||
        !GF_OWN(pool, flow->sink, disc->cells) || !GF_OWN(pool, flow->fixed, disc->edges) ||
        !GF_OWN(pool, flow->inflow, disc->boundary_edges) ||
        !GF_OWN(pool, flow->anchor, disc->parts) || !GF_OWN(pool, flow->value.face, disc->edges) ||
        !GF_OWN(pool, flow->value.flux, disc->edges) || !flow->volumes)
        return gf_no_memory(error);
    for (int k = 0; k < disc->cells; k++) {
        flow->tensor[k] = shape;
        flow->sink[k] = k < near->location->count ? -angle * near->location->shares[k] : 0;
        flow->value.cell[k] = 0;
    }
    set_rim(near, flow);
    const gf_hmm_operator rock = {
        .tensor = flow->tensor, .diagonal = flow->zeros, .fixed = flow->fixed};
    gf_status status =
        gf_hmm_create(pool, flow->volumes, disc, gf_hmm_fluxes, 1, &flow->hmm, error);
    if (status == GF_OK)
        status = gf_hmm_factorise(flow->hmm, &rock, error);
    if (status == GF_OK)
        status = gf_hmm_solve(flow->hmm, flow->sink, flow->inflow, flow->value, error);
    return status;
}

gf_status gf_near_well_solve(gf_near_well *near, int well, gf_tensor shape, gf_radial_flow *flow,
                             gf_error *error)
{
    const gf_problem *problem = near->problem;
    const gf_location *location = near->location = &problem->well_location[well];
    near->metric = (gf_tensor){shape.yy, -shape.xy, shape.xx}; /* its inverse */
    near->at = gf_minus(problem->input->wells[well].at, problem->mesh->origin);
    if (location->vertex >= 0)
        near->at = middle_of_place(near);
    else if (location->edge >= 0)
        near->at = nearest_on_edge(near, location->edge, near->at);
    gather(near, well + 1);
    /* Beside a boundary the rest of the flow is not smooth, and the cells cannot tell how near to
     * it the well is. */
    const surroundings round = survey(near);
    if (round.cramped)
        near->at = middle_of_place(near);
    *flow = (gf_radial_flow){.peaceman = location->inside && (round.cramped || !round.open) &&
                                         is_uniform_grid(near),
                             .angle = whole_angle(near),
                             .log_radius = near->pressure};
    if (flow->peaceman)
        return GF_OK;
    disc_flow disc = {.value.cell = near->pressure};
    gf_status status = cut_out(near, &disc.mesh, error);
    if (status == GF_OK)
        status = solve_disc(near, &disc, shape, flow->angle, error);
    gf_pool_free(&disc.pool);
    gf_mesh_destroy(disc.mesh);
    return status;
}
