/* The Slurm executor's state, shared by slurm.c, slurm_submit.c and slurm_listing.c alone. */
#ifndef SERVER_QUEUE_SLURM_STATE_H
#define SERVER_QUEUE_SLURM_STATE_H

#include "server/queue/slurm_command.h"

#define SLURM_ARRIVAL_SECONDS 10.0 /* for an sbatch that was cut short to take effect */

typedef struct slurm slurm;
typedef void slurm_reader(slurm *self, task_list *tasks);

struct slurm {
    const executor_setup *setup;
    child *command; /* the one in flight, or NULL */
    const char *command_name;
    slurm_reader *read_answer;
    double started_at;
    service_error trouble;

    char batch[DB_BATCH_SIZE]; /* what the last sbatch was for */
    double submit_at;
    size_t array;         /* members in the next array */
    size_t largest_array; /* that the site may accept */
    bool at_limit;        /* the last sbatch met a limit on submitted jobs */

    double poll_at;
    child_command scancel; /* one that is due, if it has words */
    bool unlisted_change;  /* a task was dropped, so the next squeue is due at once */
    /* Slurm may have tasks that are not in hand. At other times such a task is merely one that has
     * just finished its job, and is left to exit. */
    bool cancelling_strays;
    double cancel_until;
    /* The ids of those that had yet to exit at the last sweep. The next sweep cancels them. */
    child_command lingering;
    double sweep_at;
    bool sweep_needed;
};

/* ---- slurm.c ---- */

void slurm_run(slurm *self, const char *name, child_command *command, int input,
               slurm_reader *read_answer);

/* Whether the command did. If not, that is the trouble. */
bool slurm_succeeded(slurm *self);

/* Goes on until a listing, begun at least `seconds` from now, shows no stray. */
void slurm_cancel_strays(slurm *self, double seconds);

/* ---- slurm_submit.c ---- */

/* Runs sbatch for the next new batch, if there is one. */
void slurm_submit(slurm *self, task_list *tasks);

/* ---- slurm_listing.c ---- */

slurm_reader slurm_read_listing;

#endif
