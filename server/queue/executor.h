/* Executors: the ways to get `gemflow run` going on a job's folder. Adding one is a new file and
 * a row in executor.c.
 *
 * An executor starts tasks and says when they are gone. It never touches the database, and what
 * became of a job is read from its folder. Calls come one at a time and must not block. */
#ifndef SERVER_QUEUE_EXECUTOR_H
#define SERVER_QUEUE_EXECUTOR_H

#include "server/queue/child.h"
#include "server/queue/folder.h"
#include "server/queue/options.h"

#include <sys/stat.h>

typedef enum task_state {
    TASK_NEW,     /* its folder is ready, and the executor has yet to start it */
    TASK_PENDING, /* handed on, now or by an earlier daemon */
    TASK_RUNNING,
    /* It is gone. Unless its folder has an outcome, the job is then: */
    TASK_RETURNED,    /* queued again, since it was never started */
    TASK_INTERRUPTED, /* resumed, through no fault of its own */
    TASK_DIED,        /* resumed, at the cost of an attempt */
    TASK_FAILED       /* failed */
} task_state;

/* Whether a running task's worker still gets on. */
typedef struct task_life {
    double silence;   /* seconds of running since the last sign of life */
    double unchecked; /* seconds since the last look for one */
    int64_t lock_time;
    int steps;
    bool heard;     /* its worker has begun */
    bool suspected; /* the executor has found it overdue, and will look once more */
    bool stalled;   /* the executor has ended it for its silence, or is doing so */
} task_life;

typedef struct task {
    db_task row;
    task_state state;
    char reason[512]; /* why it is gone, as a clause: "its worker was killed..." */
    task_life life;
    /* The executor's own. */
    child *worker;
    double since;
    bool listed;
    /* The scheduler's own. */
    off_t offset; /* in events.jsonl */
    int lines;    /* before that offset */
    double timed_at;
} task;

typedef struct task_list {
    task *items; /* those of one batch are neighbours */
    size_t count;
} task_list;

static inline bool task_is_gone(const task *item)
{
    return item->state >= TASK_RETURNED;
}

void task_set_gone(task *item, task_state state, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Ends its silence. */
void task_note_life(task *item);

/* Its silence as a share of what is allowed: past 1, its executor ends it. */
double task_silence(const task *item, const queue_options *options);

/* For a task whose worker has been ended for its silence. It costs an attempt. */
void task_set_stalled(task *item, const queue_options *options);

/* What executors and checks need to run gemflow. */
typedef struct executor_setup {
    queue_options options; /* with `workers` filled in */
    folder *data;
    char program[PATH_MAX];
    struct stat program_file; /* what that path named at the start */
    char batch_prefix[24];    /* of every batch of this data folder, and of no other */
    int epoll;                /* the scheduler wakes when a descriptor in here is ready */
} executor_setup;

/* "PROGRAM run --files UPLOADS" and the operator's limits. `program` is NULL for this very one. */
void executor_add_run(const executor_setup *setup, const char *program, child_command *command);

typedef struct executor {
    const char *name;
    double tick; /* seconds between looks at the folders of its tasks */
    bool remote; /* its tasks outlive the daemon, and their end shows first in their folders */
    void *(*open)(const executor_setup *setup, service_error *error);
    int (*capacity)(const queue_options *options);
    /* How many jobs of a lane it would take now as one batch, beside `tasks`. */
    size_t (*room)(const void *self, int64_t lane, const task_list *tasks);
    /* Starts the new tasks and brings the state of all up to date. Returns what holds up its
     * work, or NULL. */
    const char *(*watch)(void *self, task_list *tasks);
    /* Ends a task, if it has not ended, and frees what the executor keeps in it. */
    void (*drop)(void *self, task *item);
    /* The daemon is stopping. Frees `self`. */
    void (*close)(void *self, task_list *tasks);
} executor;

extern const executor local_executor, slurm_executor;

/* NULL, with the known names in `error`, if there is none of this name. */
const executor *executor_find(const char *name, service_error *error);

#endif
