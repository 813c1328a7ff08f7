/* A case as it is given. No program sees these structs, so they may grow. A new member needs only
 * its row in keys.c. */
#ifndef GF_SCENARIO_H
#define GF_SCENARIO_H

#include "engine/base/pool.h"

typedef struct gf_tensor_input {
    gf_field xx, xy, yy; /* with `yy` unset it is `xx` times the identity */
} gf_tensor_input;

/* What is NaN stays as it was. */
typedef struct gf_well_change {
    double from, rate, pressure, concentration;
} gf_well_change;

typedef struct gf_well_input {
    const char *name;
    gf_point at;
    double radius;
    bool assumed_concentration;
    gf_well_change first;
    gf_well_change *changes;
    size_t schedule_count;
    bool faulty; /* as found when the scenario is settled */
} gf_well_input;

typedef struct gf_boundary_input {
    const char *name, *where;
    gf_field pressure, flux, concentration;
    bool fixed;
} gf_boundary_input;

typedef struct gf_probe_input {
    const char *name;
    gf_point at;
} gf_probe_input;

typedef struct gf_mesh_input {
    gf_grid grid;
    gf_file file;
    gf_polygons polygons;
    double scale;
    int refine;
} gf_mesh_input;

/* Until it is settled, a number that was not given is NaN, and all else is zero. */
struct gf_scenario {
    gf_model model;
    gf_units units;
    gf_mesh_input mesh_input;
    const gf_mesh *mesh; /* in its place */
    gf_field porosity, retardation, active, initial;
    gf_tensor_input permeability, diffusion;
    double thickness, viscosity, mobility_ratio, decay;
    double molecular, longitudinal, transverse;
    gf_well_input *wells;
    size_t well_count;
    gf_boundary_input *boundaries;
    size_t boundary_count;
    gf_probe_input *probes;
    size_t probe_count;
    struct {
        const char *stream_function, *x, *y;
    } velocity;
    const char *source, *exact;
    double end, step;
    struct {
        const char *method;
        int order, points_per_edge;
        gf_adjustment adjust_volumes;
        int quadrature_points;
    } scheme;
    gf_limits limits;
    int threads;

    bool complete;    /* it takes no defaults */
    gf_error failure; /* of the first setter that failed */
    gf_pool pool;     /* what it owns */
};

/* 0 unless the field is a number. */
static inline double gf_field_number(const gf_field *field)
{
    return field->kind == GF_FIELD_NUMBER ? field->number : 0;
}

/* A case can name only one as yet. */
static inline int gf_solute_count(const gf_scenario *scenario)
{
    (void)scenario;
    return 1;
}

/* Zeroed memory that lasts as long as the scenario. NULL also sets its `failure`. */
void *gf_scenario_allocate(gf_scenario *scenario, size_t count, size_t size);

/* The head of a GF_KEY_LIST. */
typedef struct gf_list {
    char *items;
    size_t count;
} gf_list;

/* Errors, of which the first `capacity` are kept. */
typedef struct gf_findings {
    gf_error *errors;
    size_t count, capacity;
} gf_findings;

void gf_findings_add(gf_findings *found, const gf_error *error);
void gf_refuse(gf_findings *found, const char *key, const char *format, ...) GF_PRINTF(3);

/* Makes `settled` a copy with its defaults filled in, which borrows only
 * text and arrays from `given`. Finds what the table of keys forbids. Returns false if the copy is
 * of no use. In any case the caller frees its pool. */
bool gf_scenario_settle(const gf_scenario *given, gf_scenario *settled, gf_findings *found);

#endif
