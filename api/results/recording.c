/* Writing fields.bin. */
#include "api/recording.h"

#include "engine/scenario/keys.h"

#include "api/job_folder.h"
#include "api/results/store.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct recording {
    const gf_sim *sim;
    results *stored; /* kept up to date, with room for every slot */
    size_t planned;
    uint64_t end;   /* where the next array goes */
    double *values; /* [cells] */
    double
        *last[ARRAY_COUNT]; /* of the last snapshot, once an array of the state has been stored */
};

static const gf_quantity QUANTITIES[ARRAY_COUNT] = {
    [ARRAY_POROSITY] = GF_POROSITY,
    [ARRAY_PERMEABILITY_XX] = GF_PERMEABILITY_XX,
    [ARRAY_PERMEABILITY_XY] = GF_PERMEABILITY_XY,
    [ARRAY_PERMEABILITY_YY] = GF_PERMEABILITY_YY,
    [ARRAY_RETARDATION] = GF_RETARDATION,
    [ARRAY_CONCENTRATION] = GF_CONCENTRATION,
    [ARRAY_PRESSURE] = GF_PRESSURE,
    [ARRAY_VELOCITY_X] = GF_VELOCITY_X,
    [ARRAY_VELOCITY_Y] = GF_VELOCITY_Y,
    [ARRAY_ALPHA] = GF_ALPHA,
};

static bool write_bytes(int file, uint64_t offset, const void *data, size_t size, api_error *error)
{
    for (size_t done = 0; done < size;) {
        const ssize_t put =
            pwrite(file, (const char *)data + done, size - done, (off_t)(offset + done));
        if (put < 0)
            return api_fail_errno(error, "write", JOB_FIELDS_FILE);
        done += (size_t)put;
    }
    return true;
}

static bool write_record(int file, uint64_t offset, uint64_t *words, size_t count, api_error *error)
{
    words[count - 1] = store_checksum(0, words, (count - 1) * sizeof *words);
    return write_bytes(file, offset, words, count * sizeof *words, error);
}

static uint64_t slot_offset(size_t index)
{
    return HEADER_WORDS * sizeof(uint64_t) + index * sizeof(store_slot);
}

static size_t array_size(const results *stored, store_array array)
{
    return store_item_count(stored, array) * store_item_size(array);
}

static uint64_t padded(uint64_t offset)
{
    return (offset + 7) / 8 * 8;
}

/* Appends an array, and refers to it from `record`. */
static bool append(recording *tape, uint64_t *record, store_array array, const void *items,
                   api_error *error)
{
    const size_t size = array_size(tape->stored, array);
    uint64_t *reference = record + store_reference_word(array);
    reference[0] = tape->end;
    reference[1] = store_checksum(0, items, size);
    tape->end = padded(tape->end + size);
    return write_bytes(tape->stored->file, reference[0], items, size, error);
}

/* ---- Starting afresh ---- */

static bool append_wells(recording *tape, const json_t *filled, api_error *error)
{
    results *stored = tape->stored;
    gf_point *wells = calloc(stored->wells + 1, sizeof *wells);
    if (!wells)
        return api_no_memory(error);
    for (size_t i = 0; i < stored->wells; i++) {
        const json_t *well = json_array_get(json_object_get(filled, "wells"), i);
        wells[i] = (gf_point){document_real(document_find(well, "/at/0")) - stored->origin.x,
                              document_real(document_find(well, "/at/1")) - stored->origin.y};
    }
    const bool good = append(tape, stored->header, ARRAY_WELLS, wells, error);
    free(wells);
    return good;
}

static bool append_mesh(recording *tape, const gf_mesh_view *mesh, api_error *error)
{
    uint64_t *header = tape->stored->header;
    bool good = append(tape, header, ARRAY_VERTICES, mesh->polygons.vertices, error) &&
                append(tape, header, ARRAY_CELL_START, mesh->polygons.start, error) &&
                append(tape, header, ARRAY_CORNERS, mesh->polygons.corners, error) &&
                append(tape, header, ARRAY_CELL, mesh->source, error) &&
                append(tape, header, ARRAY_AREA, mesh->area, error);
    for (store_array array = ARRAY_X; good && array <= ARRAY_Y; array++) {
        for (size_t k = 0; k < tape->stored->cells; k++)
            tape->values[k] = array == ARRAY_X ? mesh->origin.x + mesh->centroid[k].x
                                               : mesh->origin.y + mesh->centroid[k].y;
        good = append(tape, header, array, tape->values, error);
    }
    for (store_array array = ARRAY_POROSITY; good && array < ARRAY_CONCENTRATION; array++)
        if (gf_sim_values(tape->sim, QUANTITIES[array], tape->values))
            good = append(tape, header, array, tape->values, error);
    return good;
}

/* Writes zeros, not a hole, over the slots from `first` on: then a full disk cannot refuse one. */
static bool clear_slots(recording *tape, size_t first, api_error *error)
{
    results *stored = tape->stored;
    const size_t size = (tape->planned - first) * sizeof(store_slot);
    memset(stored->slots + first, 0, size);
    return write_bytes(stored->file, slot_offset(first), stored->slots + first, size, error);
}

static bool start_afresh(recording *tape, int file, const uint64_t *identity, const json_t *filled,
                         api_error *error)
{
    tape->stored = store_create(file, identity, error);
    if (!tape->stored)
        return false;
    if (lseek(file, 0, SEEK_END) > 0 && ftruncate(file, 0) != 0)
        return api_fail_errno(error, "write", JOB_FIELDS_FILE);
    tape->end = slot_offset(tape->planned);
    const gf_mesh_view mesh = gf_mesh_describe(gf_sim_mesh(tape->sim));
    return clear_slots(tape, 0, error) && append_wells(tape, filled, error) &&
           append_mesh(tape, &mesh, error) &&
           write_record(file, 0, tape->stored->header, HEADER_WORDS, error);
}

/* ---- Resuming ---- */

static void extend_end(recording *tape, size_t index, unsigned arrays)
{
    for (store_array array = 0; array < ARRAY_COUNT; array++) {
        if (!(arrays >> array & 1) || !store_has(tape->stored, index, array))
            continue;
        const uint64_t end = padded(store_reference(tape->stored, index, array)[0] +
                                    array_size(tape->stored, array));
        tape->end = end > tape->end ? end : tape->end;
    }
}

/* After a power cut a slot may have reached the disk without its arrays. */
static bool keep_intact(recording *tape, api_error *error)
{
    results *stored = tape->stored;
    extend_end(tape, 0, STORE_FIXED);
    size_t kept = 0;
    while (kept < stored->snapshot_count && store_verify(stored, kept, STORE_STATE, error))
        extend_end(tape, kept++, STORE_STATE);
    if (kept < stored->snapshot_count && error->cause != API_DAMAGED)
        return false;
    stored->snapshot_count = kept;
    return clear_slots(tape, kept, error);
}

static bool begin(recording *tape, int file, const json_t *filled, uint64_t fingerprint,
                  api_error *error)
{
    const gf_mesh_view mesh = gf_mesh_describe(gf_sim_mesh(tape->sim));
    const gf_polygons *polygons = &mesh.polygons;
    uint64_t identity[HEADER_ARRAYS] = {
        [HEADER_FORMAT] = JOB_FORMAT,
        [HEADER_CELLS] = (uint64_t)polygons->cell_count,
        [HEADER_VERTICES] = (uint64_t)polygons->vertex_count,
        [HEADER_CORNERS] = (uint64_t)polygons->start[polygons->cell_count],
        [HEADER_WELLS] = json_array_size(json_object_get(filled, "wells")),
        [HEADER_SLOTS] = tape->planned,
        [HEADER_UNITS] =
            (uint64_t)gf_choice_named(gf_key_at("/units")->choices,
                                      json_string_value(json_object_get(filled, "units")))
                ->value,
        [HEADER_FINGERPRINT] = fingerprint,
        [HEADER_ORIGIN_X] = store_word_of(mesh.origin.x),
        [HEADER_ORIGIN_Y] = store_word_of(mesh.origin.y),
    };
    memcpy(&identity[HEADER_MAGIC], STORE_MAGIC, sizeof *identity);
    tape->values = calloc(identity[HEADER_CELLS], sizeof *tape->values);
    if (!tape->values)
        return api_no_memory(error);

    tape->stored = store_load(file, error);
    if (!tape->stored && (error->cause == API_NEWER || error->cause == API_SYSTEM))
        return false;
    if (tape->stored && memcmp(tape->stored->header, identity, sizeof identity) == 0 &&
        store_verify(tape->stored, 0, STORE_FIXED, error))
        return keep_intact(tape, error);
    results_close(tape->stored);
    return start_afresh(tape, file, identity, filled, error);
}

recording *recording_open(int file, const json_t *filled, const gf_sim *sim, recording_plan plan,
                          api_error *error)
{
    recording *tape = calloc(1, sizeof *tape);
    if (!tape) {
        api_describe(error, API_SYSTEM, "out of memory");
        return NULL;
    }
    const size_t states = (size_t)gf_sim_report(sim)->steps + 1;
    const size_t wanted = plan.snapshots > 2 ? (size_t)plan.snapshots : 2;
    tape->sim = sim;
    tape->planned = wanted < states ? wanted : states;
    if (begin(tape, file, filled, plan.fingerprint, error))
        return tape;
    recording_close(tape);
    return NULL;
}

void recording_close(recording *tape)
{
    if (!tape)
        return;
    results_close(tape->stored);
    free(tape->values);
    for (store_array array = 0; array < ARRAY_COUNT; array++)
        free(tape->last[array]);
    free(tape);
}

/* ---- Snapshots ---- */

/* Snapshot k of n is at step floor(k steps / (n - 1)), which is at most s while
 * k < (s + 1)(n - 1) / steps. */
size_t recording_due(const recording *tape, int step)
{
    if (step < 0)
        return 0;
    const uint64_t steps = (uint64_t)gf_sim_report(tape->sim)->steps;
    return (((uint64_t)step + 1) * (tape->planned - 1) + steps - 1) / steps;
}

size_t recording_count(const recording *tape)
{
    return tape->stored->snapshot_count;
}

uint64_t recording_size(const recording *tape)
{
    return tape->end;
}

const results *recording_results(const recording *tape)
{
    return tape->stored;
}

/* Stores `values`, or shares the last snapshot's array if that is the same. */
static bool keep_values(recording *tape, size_t index, store_array array, api_error *error)
{
    const results *stored = tape->stored;
    uint64_t *slot = stored->slots[index].words;
    const bool had = index > 0 && store_has(stored, index - 1, array);
    if (!tape->last[array]) {
        tape->last[array] = calloc(stored->cells, sizeof(double));
        if (!tape->last[array])
            return api_no_memory(error);
        if (had &&
            !store_read(stored, index - 1, array, 0, stored->cells, tape->last[array], error))
            return false;
    }
    double *values = tape->values;
    if (had && memcmp((const void *)values, tape->last[array], array_size(stored, array)) == 0) {
        memcpy(slot + store_reference_word(array), store_reference(stored, index - 1, array),
               2 * sizeof *slot);
        return true;
    }
    tape->values = tape->last[array];
    tape->last[array] = values;
    return append(tape, slot, array, values, error);
}

bool recording_take(recording *tape, api_error *error)
{
    results *stored = tape->stored;
    const gf_report *report = gf_sim_report(tape->sim);
    const size_t index = stored->snapshot_count;
    if (index >= recording_due(tape, report->step))
        return true;
    uint64_t *slot = stored->slots[index].words;
    slot[SLOT_STEP] = (uint64_t)report->step;
    slot[SLOT_TIME] = store_word_of(report->time);
    for (store_array array = ARRAY_CONCENTRATION; array < ARRAY_COUNT; array++)
        if (gf_sim_values(tape->sim, QUANTITIES[array], tape->values) &&
            !keep_values(tape, index, array, error))
            return false;
    if (!write_record(stored->file, slot_offset(index), slot, SLOT_WORDS, error))
        return false;
    stored->snapshot_count++;
    return true;
}
