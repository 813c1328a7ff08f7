/* Compares each listing of squeue with the tasks in hand. A task that Slurm lacks goes back to the
 * queue. A live Slurm task goes to scancel if it is not in hand, such as that of a cancelled job,
 * or if its worker has stalled. A failed squeue changes nothing. */
#include "api/job_folder.h"
#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/queue/disk.h"
#include "server/queue/slurm_state.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const double OUTCOME_SECONDS = 90;  /* for an outcome to show through NFS's caches */
static const double HOPELESS_SILENCE = 20; /* times the limit: scancel has not ended the worker */
enum { MOST_CANCELLED = 2000 };

/* Any other state, such as PENDING, SUSPENDED or COMPLETING, is one to wait in. */
static const struct ending {
    const char *state;
    task_state fate;
    const char *reason;
} endings[] = {
    {"COMPLETED", TASK_DIED, "its Slurm task ended without a result"},
    {"FAILED", TASK_DIED, "its Slurm task failed"},
    {"CANCELLED", TASK_DIED, "its task was cancelled in Slurm"},
    {"TIMEOUT", TASK_DIED, "its task reached Slurm's time limit (--slurm-time)"},
    {"DEADLINE", TASK_DIED, "its task reached its deadline in Slurm"},
    {"OUT_OF_MEMORY", TASK_FAILED, "its task passed Slurm's memory limit (--slurm-memory)"},
    {"NODE_FAIL", TASK_INTERRUPTED, "its Slurm node was lost"},
    {"BOOT_FAIL", TASK_INTERRUPTED, "its Slurm node did not boot"},
    {"PREEMPTED", TASK_INTERRUPTED, "its Slurm task was pre-empted"},
};

static const struct ending *find_ending(const char *state)
{
    for (size_t i = 0; i < API_COUNT(endings); i++)
        if (strcmp(state, endings[i].state) == 0)
            return &endings[i];
    return NULL;
}

/* The end of the task's log. False if it has none. */
static bool read_log(const slurm *self, const task *item, char *text, size_t size)
{
    char job[PATH_MAX];
    char path[PATH_MAX];
    folder_job_path(self->setup->data, item->row.id, job);
    const int file = disk_join(path, job, SLURM_LOG_FILE) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    text[0] = '\0';
    if (file < 0)
        return false;
    const off_t start = lseek(file, 0, SEEK_END) - (off_t)size + 1;
    const ssize_t count = pread(file, text, size - 1, start > 0 ? start : 0);
    text[count > 0 ? count : 0] = '\0';
    close(file);
    return true;
}

static void note_failure(const slurm *self, task *item, const slurm_entry *entry)
{
    char log[300];
    if (!read_log(self, item, log, sizeof log))
        snprintf(log, sizeof log, "it left no log: do the nodes have the data folder?");
    const int exit_status = entry->exit_status;
    char how[400];
    child_describe_end(exit_status, entry->signal, log, how, sizeof how);
    const bool blameless = exit_status == JOB_EXIT_STOPPED || exit_status == JOB_EXIT_BUSY;
    task_set_gone(item, blameless ? TASK_INTERRUPTED : TASK_DIED, "its worker in Slurm %s", how);
}

/* Slurm may give up on a node whose worker is still at work. */
static bool is_at_work(const slurm *self, const task *item)
{
    char path[PATH_MAX];
    folder_job_path(self->setup->data, item->row.id, path);
    return job_is_locked(path);
}

/* STOPPED is a signal that someone sent through Slurm. A task that Slurm has paused is SUSPENDED.
 */
static bool is_running(const slurm_entry *entry)
{
    return strcmp(entry->state, "RUNNING") == 0 || strcmp(entry->state, "STOPPED") == 0;
}

static void cancel(slurm *self, const slurm_entry *entry)
{
    if (self->scancel.count == 0)
        child_add(&self->scancel, "scancel");
    if (self->scancel.count <= MOST_CANCELLED)
        child_add(&self->scancel, "%s", entry->id);
}

/* It takes two listings, since a worker that Slurm has just resumed has yet to give a sign. True if
 * the worker has stalled. */
static bool judge_silence(const slurm *self, task *item)
{
    const double silence = task_silence(item, &self->setup->options);
    if (silence > 1 && item->life.suspected && !item->life.stalled) {
        item->life.stalled = true;
        log_line(LOG_LEVEL_WARNING,
                 "job %s: its worker has stalled, and its Slurm task is cancelled", item->row.id);
    }
    item->life.suspected = silence > 1;
    if (item->life.stalled && silence > HOPELESS_SILENCE)
        task_set_gone(
            item, TASK_FAILED,
            "its worker stalled, and Slurm has not ended it in %.0f s (--max-stall-seconds)",
            item->life.silence);
    return item->life.stalled;
}

/* For a task that Slurm has ended or is ending. True if nothing is left of its worker, and it was
 * not cancelled for its silence. */
static bool ended_by_itself(const slurm *self, task *item)
{
    if (is_at_work(self, item)) {
        item->state = TASK_RUNNING;
        judge_silence(self, item);
        return false;
    }
    task_note_life(item);
    if (item->life.stalled)
        task_set_stalled(item, &self->setup->options);
    return !item->life.stalled;
}

static void update_task(slurm *self, task *item, const slurm_entry *entry)
{
    const struct ending *ending = find_ending(entry->state);
    item->listed = true;
    if (!ending)
        item->since = machine_seconds();
    if (!ending && strcmp(entry->state, "COMPLETING") != 0) {
        item->state = is_running(entry) ? TASK_RUNNING : TASK_PENDING;
        if (item->state == TASK_RUNNING && judge_silence(self, item))
            cancel(self, entry);
        return;
    }
    if (!ended_by_itself(self, item) || !ending)
        return;
    if (strcmp(entry->state, "FAILED") == 0)
        note_failure(self, item, entry);
    else if (strcmp(entry->state, "COMPLETED") != 0 ||
             machine_seconds() >= item->since + OUTCOME_SECONDS)
        task_set_gone(item, ending->fate, "%s", ending->reason);
}

static bool was_lingering(const slurm *self, const slurm_entry *entry)
{
    for (size_t i = 0; i < self->lingering.count; i++)
        if (strcmp(self->lingering.words[i], entry->id) == 0)
            return true;
    return false;
}

/* `lingering` is NULL unless this listing is a sweep. */
static void note_stray(slurm *self, const slurm_entry *entry, child_command *lingering)
{
    if (find_ending(entry->state) || strcmp(entry->state, "COMPLETING") == 0)
        return;
    if (self->cancelling_strays) {
        cancel(self, entry);
    } else if (lingering) {
        child_add(lingering, "%s", entry->id);
        if (!is_running(entry) || !was_lingering(self, entry))
            return;
        log_line(LOG_LEVEL_WARNING,
                 "Slurm task %s has stalled after the end of its job, and is cancelled", entry->id);
        cancel(self, entry);
    }
}

static task *find_task(task_list *tasks, const slurm_entry *entry)
{
    for (task *item = tasks->items; item < tasks->items + tasks->count; item++)
        if (item->row.place == entry->place && strcmp(item->row.batch, entry->batch) == 0)
            return item;
    return NULL;
}

static void note_missing(const slurm *self, task *item)
{
    const bool overdue = self->started_at > item->since + SLURM_ARRIVAL_SECONDS;
    if (item->state == TASK_RUNNING && ended_by_itself(self, item))
        task_set_gone(item, TASK_DIED, "its task vanished from Slurm");
    else if (item->state == TASK_PENDING && overdue && ended_by_itself(self, item))
        task_set_gone(item, TASK_INTERRUPTED, "Slurm does not have its task");
}

static void read_entries(slurm *self, task_list *tasks, child_command *lingering)
{
    const char *prefix = self->setup->batch_prefix;
    slurm_entry entry;
    for (char *output = self->command->out.text; slurm_next_entry(&output, &entry);) {
        if (strncmp(entry.batch, prefix, strlen(prefix)) != 0)
            continue;
        task *item = find_task(tasks, &entry);
        if (!item)
            note_stray(self, &entry, lingering);
        else if (!task_is_gone(item))
            update_task(self, item, &entry);
    }
}

void slurm_read_listing(slurm *self, task_list *tasks)
{
    const queue_options *options = &self->setup->options;
    const double now = machine_seconds();
    self->poll_at = now + options->slurm.poll_seconds;
    if (!slurm_succeeded(self))
        return;
    /* What sbatch refused stays the trouble until an sbatch works, or nothing is left to submit. */
    if (strncmp(self->trouble.message, "sbatch", strlen("sbatch")) != 0 || tasks->count == 0)
        self->trouble.code = SERVICE_OK;
    for (size_t i = 0; i < tasks->count; i++)
        tasks->items[i].listed = false;
    const bool sweep = self->sweep_needed && now >= self->sweep_at;
    child_command lingering = {0};
    read_entries(self, tasks, sweep ? &lingering : NULL);
    if (sweep) {
        child_free_command(&self->lingering);
        self->lingering = lingering;
        self->sweep_needed = lingering.count > 0;
        self->sweep_at = now + (self->sweep_needed ? options->stall_seconds : 0);
    }
    for (size_t i = 0; i < tasks->count; i++)
        if (!tasks->items[i].listed)
            note_missing(self, &tasks->items[i]);
    if (self->scancel.count == 0 && self->started_at > self->cancel_until)
        self->cancelling_strays = false;
}
