/* The Slurm executor. It runs one of sbatch, squeue and scancel at a time, as a child.
 *
 * A batch's name is committed before sbatch runs, and is the name of the Slurm job. So whatever
 * cuts sbatch short, squeue tells whether the batch got through. */
#include "server/common/machine.h"
#include "server/queue/slurm_state.h"

#include <math.h>
#include <stdlib.h>

static const double COMMAND_SECONDS = 120; /* then a command that hangs is killed */
enum { LARGEST_ARRAY = 1000 };

/* ---- Running a command ---- */

void slurm_run(slurm *self, const char *name, child_command *command, int input,
               slurm_reader *read_answer)
{
    self->command = child_start(command, input, self->setup->epoll, &self->trouble);
    self->command_name = name;
    self->read_answer = read_answer;
    self->started_at = machine_seconds();
}

void slurm_cancel_strays(slurm *self, double seconds)
{
    self->cancelling_strays = true;
    self->cancel_until = fmax(self->cancel_until, machine_seconds() + seconds);
}

bool slurm_succeeded(slurm *self)
{
    if (self->command->exit_status == 0)
        return true;
    char how[400];
    child_describe(self->command, how, sizeof how);
    service_fail(&self->trouble, SERVICE_FAILED, "%s %s", self->command_name, how);
    slurm_cancel_strays(self, SLURM_ARRIVAL_SECONDS);
    return false;
}

/* A task that scancel missed is a stray in the next listing too. */
static void read_scancel(slurm *self, task_list *tasks)
{
    (void)tasks;
    slurm_succeeded(self);
}

/* ---- The executor ---- */

static void start_next_command(slurm *self, task_list *tasks)
{
    const double now = machine_seconds();
    if (self->scancel.count > 0) {
        slurm_run(self, "scancel", &self->scancel, -1, read_scancel);
        return;
    }
    const bool wanted = tasks->count > 0 || self->cancelling_strays ||
                        (self->sweep_needed && now >= self->sweep_at);
    if (self->unlisted_change || (now >= self->poll_at && wanted)) {
        child_command command = {0};
        slurm_squeue(&command);
        self->unlisted_change = false;
        slurm_run(self, "squeue", &command, -1, slurm_read_listing);
        return;
    }
    if (now >= self->submit_at)
        slurm_submit(self, tasks);
}

/* Left alone, an sbatch that finds Slurm full would hold up all listings for two minutes. */
static bool command_has_ended(slurm *self)
{
    if (!child_poll(self->command, 0) && (machine_seconds() > self->started_at + COMMAND_SECONDS ||
                                          slurm_is_retrying(self->command->err.text)))
        child_kill(self->command);
    return self->command->ended;
}

static const char *slurm_watch(void *context, task_list *tasks)
{
    slurm *self = context;
    if (self->command && command_has_ended(self)) {
        self->read_answer(self, tasks);
        child_free(self->command);
        self->command = NULL;
    }
    if (!self->command)
        start_next_command(self, tasks);
    return self->trouble.code ? self->trouble.message : NULL;
}

static void slurm_drop(void *context, task *item)
{
    slurm *self = context;
    if (task_is_gone(item)) {
        self->sweep_needed = self->setup->options.stall_seconds > 0;
        return;
    }
    self->unlisted_change = true;
    slurm_cancel_strays(self, 0);
}

static void *slurm_open(const executor_setup *setup, service_error *error)
{
    if (slurm_try_settings(setup, error))
        return NULL;
    slurm *self = calloc(1, sizeof *self);
    if (!self) {
        service_fail_errno(error, "set up the executor");
        return NULL;
    }
    self->setup = setup;
    const size_t quarter = ((size_t)setup->options.slurm.max_tasks + 3) / 4;
    self->array = self->largest_array = quarter < LARGEST_ARRAY ? quarter : LARGEST_ARRAY;
    slurm_cancel_strays(self, SLURM_ARRIVAL_SECONDS);
    return self;
}

static int slurm_capacity(const queue_options *options)
{
    return options->slurm.max_tasks;
}

/* Studies leave a tenth of the capacity to single jobs. Only one array at a time waits for sbatch,
 * since its answer may change the size of the next. */
static size_t slurm_room(const void *context, int64_t lane, const task_list *tasks)
{
    const slurm *self = context;
    const size_t capacity = (size_t)self->setup->options.slurm.max_tasks;
    if (lane == 0)
        return tasks->count < capacity;
    for (size_t i = 0; i < tasks->count; i++)
        if (tasks->items[i].state == TASK_NEW && tasks->items[i].row.lane != 0)
            return 0;
    return tasks->count + self->array <= capacity - (capacity + 8) / 10 ? self->array : 0;
}

static void slurm_close(void *context, task_list *tasks)
{
    (void)tasks;
    slurm *self = context;
    child_free(self->command);
    child_free_command(&self->scancel);
    child_free_command(&self->lingering);
    free(self);
}

const executor slurm_executor = {.name = "slurm",
                                 .tick = 0.25,
                                 .remote = true,
                                 .open = slurm_open,
                                 .capacity = slurm_capacity,
                                 .room = slurm_room,
                                 .watch = slurm_watch,
                                 .drop = slurm_drop,
                                 .close = slurm_close};
