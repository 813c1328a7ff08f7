/* The local executor: each task is a child of the daemon. */
#include "api/job_folder.h"
#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/queue/executor.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { NICENESS = 10 }; /* workers fill the cores, and must give way to the daemon's answers */

static const double RETRY_SECONDS = 0.25;  /* after a start that failed, or found the folder busy */
static const double MEMORY_SECONDS = 0.02; /* the least time between looks at the workers' memory */
static const double STOP_SECONDS = 3;      /* for workers to finish a step and save a checkpoint */

typedef struct local {
    const executor_setup *setup;
    double measured_at;
    service_error trouble;
} local;

static void *local_open(const executor_setup *setup, service_error *error)
{
    local *self = calloc(1, sizeof *self);
    if (self)
        self->setup = setup;
    else
        service_fail_errno(error, "set up the executor");
    return self;
}

static int local_capacity(const queue_options *options)
{
    return options->workers;
}

static size_t local_room(const void *context, int64_t lane, const task_list *tasks)
{
    (void)lane;
    const local *self = context;
    return tasks->count < (size_t)self->setup->options.workers;
}

static void start_worker(local *self, task *item)
{
    char path[PATH_MAX];
    folder_job_path(self->setup->data, item->row.id, path);
    child_command command = {0};
    executor_add_run(self->setup, NULL, &command);
    child_add(&command, "--job");
    child_add(&command, "%s", path);
    self->trouble.code = SERVICE_OK;
    item->worker = child_start(&command, -1, self->setup->epoll, &self->trouble);
    item->since = machine_seconds();
    if (!item->worker)
        return;
    item->state = TASK_RUNNING;
    setpriority(PRIO_PROCESS, (id_t)item->worker->pid, getpriority(PRIO_PROCESS, 0) + NICENESS);
}

static void log_stderr(const task *item)
{
    const log_level level = item->worker->exit_status == 0 ? LOG_LEVEL_INFO : LOG_LEVEL_WARNING;
    for (const char *line = item->worker->err.text; *line;) {
        const size_t length = strcspn(line, "\n");
        if (length > 0)
            log_line(level, "job %s: worker: %.*s", item->row.id, (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void note_exit(task *item)
{
    const int status = item->worker->exit_status;
    if (status == JOB_EXIT_BUSY) { /* a worker of the last daemon has yet to die */
        child_free(item->worker);
        item->worker = NULL;
        item->state = TASK_NEW;
        return;
    }
    log_stderr(item);
    char how[400];
    child_describe(item->worker, how, sizeof how);
    if (status == JOB_EXIT_STOPPED)
        task_set_gone(item, TASK_INTERRUPTED, "its worker was told to stop");
    else
        task_set_gone(item, TASK_DIED, "its worker %s", how);
}

static void end_stalled(const local *self, task *item)
{
    child_kill(item->worker);
    log_stderr(item);
    task_set_stalled(item, &self->setup->options);
}

static void watch_worker(const local *self, task *item, bool measure)
{
    char reason[256];
    const bool settled = machine_seconds() > item->since + MEMORY_SECONDS; /* past its exec */
    if (child_poll(item->worker, 0))
        note_exit(item);
    else if (task_silence(item, &self->setup->options) > 1)
        end_stalled(self, item);
    else if (measure && settled &&
             child_enforce_memory(item->worker, self->setup->options.max_memory, reason,
                                  sizeof reason))
        task_set_gone(item, TASK_FAILED, "%s", reason);
}

static const char *local_watch(void *context, task_list *tasks)
{
    local *self = context;
    const double now = machine_seconds();
    const bool measure = now >= self->measured_at + MEMORY_SECONDS;
    if (measure)
        self->measured_at = now;
    bool waiting = false;
    for (size_t i = 0; i < tasks->count; i++) {
        task *item = &tasks->items[i];
        if (item->state == TASK_RUNNING)
            watch_worker(self, item, measure);
        else if (item->state == TASK_NEW && now >= item->since + RETRY_SECONDS)
            start_worker(self, item);
        waiting = waiting || item->state == TASK_NEW;
    }
    return waiting && self->trouble.code ? self->trouble.message : NULL;
}

static void local_drop(void *context, task *item)
{
    (void)context;
    child_free(item->worker);
    item->worker = NULL;
}

static void local_close(void *self, task_list *tasks)
{
    for (size_t i = 0; i < tasks->count; i++)
        if (tasks->items[i].worker && !tasks->items[i].worker->ended)
            kill(tasks->items[i].worker->pid, SIGTERM);
    const double deadline = machine_seconds() + STOP_SECONDS;
    for (size_t i = 0; i < tasks->count; i++) {
        task *item = &tasks->items[i];
        while (item->worker && machine_seconds() < deadline &&
               !child_poll(item->worker, deadline - machine_seconds()))
            continue;
        local_drop(self, item);
    }
    free(self);
}

const executor local_executor = {.name = "local",
                                 .tick = 0.05,
                                 .open = local_open,
                                 .capacity = local_capacity,
                                 .room = local_room,
                                 .watch = local_watch,
                                 .drop = local_drop,
                                 .close = local_close};
