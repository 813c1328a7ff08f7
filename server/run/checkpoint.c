#include "server/run/checkpoint.h"

#include "server/run/files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "GEMFLOWC"

enum { FORMAT = 1, FINGERPRINT, STEP, SECONDS, CHECKSUM = SECONDS + 5, WORDS };

static uint64_t checksum(const uint64_t head[WORDS])
{
    return crc32_z(0, (const void *)head, CHECKSUM * sizeof *head);
}

bool checkpoint_save(simulation *run, api_error *error)
{
    void *state = NULL;
    size_t size = 0;
    gf_error fault;
    if (gf_sim_save(run->sim, &state, &size, &fault) != GF_OK)
        return api_fail(error, API_SYSTEM, "%s", fault.message);
    const timings spent = simulation_timings(run);
    const double seconds[] = {spent.seconds, spent.phases.setup, spent.phases.flow,
                              spent.phases.advection, spent.phases.dispersion};
    uint64_t head[WORDS] = {[FORMAT] = JOB_FORMAT,
                            [FINGERPRINT] = run->fingerprint,
                            [STEP] = (uint64_t)gf_sim_report(run->sim)->step};
    memcpy(head, MAGIC, sizeof *head);
    memcpy(head + SECONDS, seconds, sizeof seconds);
    head[CHECKSUM] = checksum(head);

    atomic_file file;
    bool good = atomic_file_begin(&file, run->options->job, JOB_CHECKPOINT_FILE, error);
    if (good) {
        fwrite(head, sizeof head, 1, file.out);
        fwrite(state, 1, size, file.out);
        good = atomic_file_end(&file, atomic_file_sync(&file, error), error);
    }
    free(state);
    return good;
}

/* Why the head alone rules the checkpoint out, or NULL. */
static const char *find_obstacle(const simulation *run, const uint64_t head[WORDS], int last_step)
{
    if (head[CHECKSUM] != checksum(head))
        return "it is damaged";
    if (head[FINGERPRINT] != run->fingerprint)
        return "it belongs to another request";
    if (last_step < 0 || head[STEP] > (uint64_t)last_step)
        return "results from before it are missing";
    return NULL;
}

/* Only a checkpoint that the engine refuses leaves the simulation fit to start over. */
static bool restore(simulation *run, const uint64_t head[WORDS], const char *state, size_t size,
                    int last_step, api_error *error)
{
    gf_error fault;
    const char *obstacle = find_obstacle(run, head, last_step);
    const gf_status status =
        obstacle ? GF_BAD_INPUT : gf_sim_restore(run->sim, state, size, &fault);
    if (status == GF_BAD_INPUT) {
        fprintf(stderr, "gemflow: starting over without the checkpoint: %s\n",
                obstacle ? obstacle : fault.message);
        return true;
    }
    if (status != GF_OK)
        return api_fail(error, API_SYSTEM, "cannot resume: %s", fault.message);
    double seconds[CHECKSUM - SECONDS];
    memcpy(seconds, head + SECONDS, sizeof seconds);
    run->earlier = (timings){seconds[0], {seconds[1], seconds[2], seconds[3], seconds[4]}};
    fprintf(stderr, "gemflow: resuming from step %d\n", gf_sim_report(run->sim)->step);
    return true;
}

bool checkpoint_resume(simulation *run, int last_step, api_error *error)
{
    char path[PATH_MAX];
    size_t size = 0;
    if (!job_path(path, run->options->job, JOB_CHECKPOINT_FILE, error))
        return false;
    char *bytes = file_read(path, JOB_CHECKPOINT_FILE, &size, error);
    if (!bytes)
        return true;
    uint64_t head[WORDS] = {0};
    const size_t taken = size < sizeof head ? size : sizeof head;
    memcpy(head, bytes, taken);
    const bool known = memcmp(head, MAGIC, sizeof *head) != 0 ||
                       job_accept_format((uint32_t)head[FORMAT], JOB_CHECKPOINT_FILE, error);
    const bool good = known && restore(run, head, bytes + taken, size - taken, last_step, error);
    free(bytes);
    return good;
}

void checkpoint_remove(const char *folder)
{
    static const char *const NAMES[] = {JOB_CHECKPOINT_FILE, JOB_CHECKPOINT_FILE PARTIAL_SUFFIX};
    for (size_t i = 0; i < API_COUNT(NAMES); i++) {
        char path[PATH_MAX];
        api_error unused;
        if (job_path(path, folder, NAMES[i], &unused))
            unlink(path);
    }
}
