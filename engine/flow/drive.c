#include "engine/flow/drive.h"

#include "engine/flow/flow.h"
#include "engine/model/boundaries.h"
#include "engine/model/tally.h"
#include "engine/model/timeline.h"

static void add_drive(gf_drive *drive, bool pressure, double value)
{
    if (pressure) {
        drive->reference = drive->anchored ? gf_min(drive->reference, value) : value;
        drive->anchored = true;
    } else {
        drive->in += gf_max(value, 0);
        drive->out += gf_max(-value, 0);
    }
}

static gf_status refuse_imbalance(const gf_problem *problem, const gf_drive *drive, double time,
                                  gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    const gf_point at = gf_plus(mesh->origin, mesh->centroid[drive->cell]);
    gf_describe(error, GF_BAD_INPUT,
                "the rates and boundary fluxes sum to %.10g from time %g, but must balance where "
                "no well or boundary gives a pressure",
                drive->in - drive->out, time);
    if (mesh->parts > 1)
        gf_describe(error, GF_BAD_INPUT,
                    "the active cells form %d disconnected parts, and in the one with cell %d, at "
                    "(%.10g, %.10g), %s",
                    mesh->parts, mesh->source[drive->cell], at.x, at.y, error->message);
    gf_blame(error, problem->input->well_count ? "/wells" : "/boundaries");
    return GF_BAD_INPUT;
}

gf_status gf_drives_find(const gf_problem *problem, const gf_link *links, double time,
                         gf_drive *drives, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    const gf_tensor *k = problem->permeability;
    for (int part = 0; part < mesh->parts; part++)
        drives[part] = (gf_drive){.cell = -1};
    for (int cell = 0; cell < mesh->cells; cell++) {
        int *best = &drives[mesh->part[cell]].cell;
        if (*best < 0 || k[cell].xx + k[cell].yy > k[*best].xx + k[*best].yy)
            *best = cell;
    }
    for (int i = 0; i < mesh->boundary_edges; i++)
        add_drive(&drives[mesh->part[mesh->edge[mesh->boundary_edge[i]].cell[0]]],
                  gf_boundary_has_pressure(problem, i), problem->boundary_value[i]);
    for (size_t i = 0, count = gf_link_count(problem); i < count; i++) {
        const gf_well_setting *setting =
            gf_well_setting_at(&problem->input->wells[links[i].well], time);
        const bool pressure = setting->control == GF_CONTROL_PRESSURE;
        add_drive(&drives[mesh->part[links[i].cell]], pressure,
                  setting->target * (pressure ? 1 : links[i].share));
    }
    for (int part = 0; part < mesh->parts; part++) {
        const gf_drive *drive = &drives[part];
        if (!drive->anchored &&
            fabs(drive->in - drive->out) > GF_BALANCE_TOLERANCE * (drive->in + drive->out))
            return refuse_imbalance(problem, drive, time, error);
    }
    return GF_OK;
}
