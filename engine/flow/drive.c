#include "engine/flow/drive.h"

#include "engine/model/tally.h"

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
    const gf_volumes *volumes = problem->volumes;
    const gf_point at = gf_plus(volumes->origin, volumes->centroid[drive->cell]);
    gf_describe(error, GF_BAD_INPUT,
                "the rates and boundary fluxes sum to %.10g from time %g, but must balance where "
                "no well or boundary gives a pressure",
                drive->in - drive->out, time);
    if (volumes->parts > 1)
        gf_describe(error, GF_BAD_INPUT,
                    "the active cells form %d disconnected parts, and in the one with cell %d, at "
                    "(%.10g, %.10g), %s",
                    volumes->parts, volumes->source[drive->cell], at.x, at.y, error->message);
    return gf_blame(error, problem->input->well_count ? "/wells" : "/boundaries");
}

gf_status gf_drives_find(const gf_problem *problem, double time, gf_drive *drives, gf_error *error)
{
    const gf_volumes *volumes = problem->volumes;
    const gf_tensor *k = problem->permeability;
    for (int part = 0; part < volumes->parts; part++)
        drives[part] = (gf_drive){.cell = -1};
    for (int cell = 0; cell < volumes->cells; cell++) {
        int *best = &drives[volumes->part[cell]].cell;
        if (*best < 0 || k[cell].xx + k[cell].yy > k[*best].xx + k[*best].yy)
            *best = cell;
    }
    for (int i = 0; i < problem->link_count; i++) {
        const gf_link *link = &problem->links[i];
        const gf_setting *setting = gf_setting_at(gf_link_exchanger(problem, i), time);
        add_drive(&drives[volumes->part[link->cell]], setting->control == GF_CONTROL_PRESSURE,
                  gf_link_target(link, setting));
    }
    for (int part = 0; part < volumes->parts; part++) {
        const gf_drive *drive = &drives[part];
        if (!drive->anchored &&
            fabs(drive->in - drive->out) > GF_BALANCE_TOLERANCE * (drive->in + drive->out))
            return refuse_imbalance(problem, drive, time, error);
    }
    return GF_OK;
}
