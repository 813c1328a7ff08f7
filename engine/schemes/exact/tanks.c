#include "engine/schemes/exact/tanks.h"

#include "engine/schemes/stirred.h"

#include <float.h>
#include <stdlib.h>

/* In order of pressure one sweep is nearly always enough. Fluid that runs from a tank back to
 * itself within a step takes more; if even these fell short, the mass error would show it. */
enum { MOST_SWEEPS = 10000 };

void gf_tanks_free(gf_tanks *tanks)
{
    free(tanks->items);
    free(tanks->shares.items);
}

static int by_falling_pressure(const void *a, const void *b)
{
    const gf_tank *first = a, *second = b;
    if (first->pressure != second->pressure)
        return first->pressure > second->pressure ? -1 : 1;
    return first->cell - second->cell;
}

static double inlet_flux(const gf_fan *fan, int corner)
{
    const gf_mesh *mesh = fan->problem->mesh;
    return gf_max(-gf_corner_sign(mesh, corner) * fan->flux[mesh->corner_edge[corner]], 0);
}

static gf_trace_end trace_inlets(gf_tank *tank, const gf_fan *fan, gf_tracer *tracer,
                                 gf_journey journey, gf_shares *shares)
{
    const gf_mesh *mesh = fan->problem->mesh;
    const int first = mesh->cell_start[tank->cell], end = mesh->cell_start[tank->cell + 1];
    for (int j = first; j < end; j++)
        tank->inflow += inlet_flux(fan, j);
    tank->first = shares->count;
    for (int j = first; j < end; j++) {
        const size_t before = shares->count;
        if (inlet_flux(fan, j) == 0)
            continue;
        const gf_trace_end traced = gf_trace_edge(tracer, mesh->corner_edge[j], journey, shares);
        if (traced != GF_TRACED)
            return traced;
        for (size_t i = before; i < shares->count; i++) {
            const double fraction = inlet_flux(fan, j) / tank->inflow;
            shares->items[i].volume *= fraction;
            shares->items[i].moment = gf_times(fraction, shares->items[i].moment);
        }
    }
    tank->end = shares->count;
    return GF_TRACED;
}

gf_trace_end gf_tanks_trace(gf_tanks *tanks, const gf_fan *fan, const gf_flow *flow,
                            gf_tracer *tracer, gf_journey journey)
{
    tanks->count = tanks->shares.count = 0;
    for (int cell = 0; cell < fan->problem->mesh->cells; cell++) {
        if (!gf_flow_has_well(flow, cell))
            continue;
        gf_tank tank = {
            .cell = cell, .pressure = flow->pressure[cell], .inflow = flow->injection[cell]};
        const gf_trace_end traced = trace_inlets(&tank, fan, tracer, journey, &tanks->shares);
        if (traced != GF_TRACED)
            return traced;
        if (!GF_RESERVE(tanks->items, tanks->capacity, tanks->count + 1))
            return GF_TRACE_NO_MEMORY;
        tanks->items[tanks->count++] = tank;
    }
    if (tanks->count > 1)
        qsort(tanks->items, tanks->count, sizeof *tanks->items, by_falling_pressure);
    return GF_TRACED;
}

/* Taken from the tank's own value, so that uniform fluid stays exactly as it is. */
static double find_limit(const gf_tanks *tanks, const gf_tank *tank, const gf_step *step,
                         double start, const gf_donor *donors)
{
    const double injection = step->flow->injection[tank->cell];
    double change =
        injection > 0 ? (step->injected[tank->cell] - start * injection) / tank->inflow : 0;
    for (size_t i = tank->first; i < tank->end; i++) {
        const gf_share *share = &tanks->shares.items[i];
        change += share->volume * (donors[share->donor].value - start) +
                  gf_dot(share->moment, donors[share->donor].slope);
    }
    return start + change;
}

void gf_tanks_settle(gf_tanks *tanks, const gf_step *step, gf_donor *donors)
{
    for (size_t i = 0; i < tanks->count; i++) {
        tanks->items[i].start = step->concentration[tanks->items[i].cell];
        donors[tanks->items[i].cell].slope = (gf_point){0, 0};
    }
    bool settled = false;
    for (int sweep = 0; !settled && sweep < MOST_SWEEPS; sweep++) {
        settled = true;
        for (size_t i = 0; i < tanks->count; i++) {
            const int cell = tanks->items[i].cell;
            const double start = tanks->items[i].start;
            const double limit = find_limit(tanks, &tanks->items[i], step, start, donors);
            settled &=
                fabs(limit - donors[cell].value) <= DBL_EPSILON * (fabs(limit) + fabs(start));
            donors[cell] = (gf_donor){limit, {start - limit, 0}};
        }
    }
}

void gf_tanks_advance(gf_tanks *tanks, const gf_fan *fan, const gf_donor *donors, double dt,
                      double weight, double *concentration)
{
    for (size_t i = 0; i < tanks->count; i++) {
        const int cell = tanks->items[i].cell;
        const double flushes = dt / fan->triangle[fan->problem->mesh->cell_start[cell]].transit;
        /* From whichever end is nearer, or a weak well's mass would drown in round-off. */
        concentration[cell] = flushes < 1
                                  ? tanks->items[i].start + donors[cell].slope.x * expm1(-flushes)
                                  : donors[cell].value + donors[cell].slope.x * exp(-flushes);
        gf_sum_add(&tanks->items[i].drawn,
                   weight * (donors[cell].value + donors[cell].slope.x * gf_mean_decay(flushes)));
    }
}

void gf_tanks_hand_over(gf_tanks *tanks, double *drawn)
{
    for (size_t i = 0; i < tanks->count; i++) {
        gf_tank *tank = &tanks->items[i];
        drawn[tank->cell] += gf_sum_total(tank->drawn);
        tank->drawn = (gf_sum){0};
    }
}
