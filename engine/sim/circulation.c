#include "engine/sim/circulation.h"

/* An eddy is large if it carries more than this fraction of all that enters. */
#define LARGE_EDDY 0.01

static double entering_rate(const gf_sim *sim)
{
    const gf_mesh *mesh = sim->problem.mesh;
    double rate = 0;
    for (size_t i = 0; i < sim->ledger.link_count; i++)
        rate += gf_max(sim->flow.link_rate[i], 0);
    for (int i = 0; i < mesh->boundary_edges; i++)
        rate += gf_max(-sim->flow.flux[mesh->boundary_edge[i]], 0);
    return rate;
}

void gf_review_circulation(gf_sim *sim)
{
    const gf_eddy eddy = sim->flow.false_eddy;
    const double rate = eddy.flux > 0 ? entering_rate(sim) : 0;
    if (rate == 0 || eddy.flux <= LARGE_EDDY * rate)
        return;
    const gf_mesh *mesh = sim->problem.mesh;
    const gf_point at = gf_plus(mesh->origin, mesh->vertex[eddy.vertex]);
    gf_warn_largest(
        &sim->warnings, "false-circulation", eddy.flux / rate,
        "The computed flow went round in circles, which real flow cannot: an eddy near (%.10g, "
        "%.10g) carried %.1f%% of the rate that enters. %s The cells are too stretched or skewed "
        "for this rock: compare with a finer mesh, or with rectangles along the permeability's "
        "axes.",
        at.x, at.y, 100 * eddy.flux / rate,
        sim->scheme->cancels_eddies
            ? "The eddies were removed, but the flow that is left may be off too."
            : "This scheme keeps the eddies, which carry solute where it cannot go; ellam-exact "
              "and upwind remove them.");
}
