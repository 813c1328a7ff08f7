/* Submitting batches to Slurm, within limits that only its refusals reveal.
 *
 * An array that is refused goes back to the queue, and the next is half its size; each that is
 * accepted doubles it again, but never to a size that the site called invalid. An array of one is a
 * plain job, which even a site without arrays takes. */
#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/queue/slurm_state.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { POLLS_AT_LIMIT = 5 };                  /* between tries while Slurm has no room */
static const double SBATCH_RETRY_SECONDS = 1; /* the least that it sleeps before its own next try */

static bool is_submitted(const slurm *self, const task *item)
{
    return strcmp(item->row.batch, self->batch) == 0 && !task_is_gone(item);
}

static void note_acceptance(slurm *self, bool of_study)
{
    self->trouble.code = SERVICE_OK;
    log_line(LOG_LEVEL_INFO, "batch %s is Slurm job %.*s", self->batch,
             (int)strcspn(self->command->out.text, ";\n"), self->command->out.text);
    if (of_study)
        self->array = 2 * self->array < self->largest_array ? 2 * self->array : self->largest_array;
    self->at_limit = self->at_limit && self->array < self->largest_array;
}

/* Waiting for tasks of our own to end is no trouble. */
static void wait_for_room(slurm *self, const task_list *tasks)
{
    bool busy = false;
    for (const task *item = tasks->items; item < tasks->items + tasks->count; item++)
        busy = busy || item->state == TASK_PENDING || item->state == TASK_RUNNING;
    int length = 0;
    const char *line = child_last_line(self->command->err.text, &length);
    service_fail(&self->trouble, SERVICE_FAILED, "sbatch met a limit of the cluster: %.*s", length,
                 line);
    if (!self->at_limit)
        log_line(LOG_LEVEL_INFO, "jobs wait for room in Slurm: %s", self->trouble.message);
    if (busy)
        self->trouble.code = SERVICE_OK;
    self->at_limit = true;
    self->submit_at =
        machine_seconds() +
        fmin(POLLS_AT_LIMIT * self->setup->options.slurm.poll_seconds, SLURM_ARRIVAL_SECONDS);
}

/* Only a batch that Slurm is sure to lack may be submitted again under its name. */
static slurm_refusal find_refusal(const slurm *self)
{
    const bool sure = self->command->exit_status > 0 ||
                      machine_seconds() < self->started_at + SBATCH_RETRY_SECONDS;
    return sure ? slurm_read_refusal(self->command->err.text) : SLURM_UNEXPLAINED;
}

static void read_sbatch(slurm *self, task_list *tasks)
{
    const double now = machine_seconds();
    const bool accepted = self->command->exit_status == 0;
    const slurm_refusal refusal = accepted ? SLURM_UNEXPLAINED : find_refusal(self);
    size_t size = 0; /* as Slurm sees it, with any gaps */
    bool of_study = false;
    for (task *item = tasks->items; item < tasks->items + tasks->count; item++) {
        if (!is_submitted(self, item))
            continue;
        item->since = now;
        if (refusal != SLURM_UNEXPLAINED && item->state == TASK_PENDING)
            item->state = TASK_NEW;
        size = (size_t)item->row.place + 1;
        of_study = item->row.lane != 0;
    }
    if (accepted) {
        note_acceptance(self, of_study);
        return;
    }
    if (size > 1)
        self->array = size / 2;
    if (size > 1 && refusal == SLURM_ARRAY_TOO_LARGE) {
        self->largest_array = self->array;
        log_line(LOG_LEVEL_INFO, "Slurm takes no array of %zu (MaxArraySize): trying %zu", size,
                 self->array);
    } else if (refusal != SLURM_NO_ROOM) {
        slurm_succeeded(self);
        self->submit_at = now + SLURM_ARRIVAL_SECONDS;
    } else if (size == 1) {
        wait_for_room(self, tasks);
    }
}

static task *end_of_batch(const task_list *tasks, task *first)
{
    task *end = first + 1;
    while (end < tasks->items + tasks->count && strcmp(end->row.batch, first->row.batch) == 0)
        end++;
    return end;
}

/* Returns to the queue each new batch that is now too large. A single job goes before any study. */
static task *next_to_submit(const slurm *self, task_list *tasks)
{
    task *found = NULL;
    for (task *first = tasks->items, *end; first < tasks->items + tasks->count; first = end) {
        end = end_of_batch(tasks, first);
        if (first->state != TASK_NEW)
            continue;
        if ((size_t)end[-1].row.place >= self->array)
            for (task *item = first; item < end; item++)
                task_set_gone(item, TASK_RETURNED, "its array was too large");
        else if (!found || (found->row.lane != 0 && first->row.lane == 0))
            found = first;
    }
    return found;
}

void slurm_submit(slurm *self, task_list *tasks)
{
    task *first = next_to_submit(self, tasks);
    const int script = first ? slurm_script(&self->trouble) : -1;
    if (script < 0)
        return;
    const size_t count = (size_t)(end_of_batch(tasks, first) - first);
    child_command command = {0};
    slurm_sbatch(self->setup, first, count, &command);
    slurm_run(self, "sbatch", &command, script, read_sbatch);
    close(script);
    memcpy(self->batch, first->row.batch, sizeof self->batch);
    for (size_t i = 0; self->command && i < count; i++)
        first[i].state = TASK_PENDING;
}
