/* What is said to Slurm's commands, and how their answers are read. Only the operator's settings,
 * paths of the daemon and ids that the daemon made appear in a command. */
#ifndef SERVER_QUEUE_SLURM_COMMAND_H
#define SERVER_QUEUE_SLURM_COMMAND_H

#include "server/queue/executor.h"

#define SLURM_LOG_FILE "worker.log" /* in a job's folder: what its tasks wrote to stderr */

/* The batch script, which is the same for all tasks, as an open file for sbatch's stdin; or -1. */
int slurm_script(service_error *error);

/* sbatch for `count` tasks of one batch, as an array if they belong to a study. */
void slurm_sbatch(const executor_setup *setup, const task *tasks, size_t count,
                  child_command *command);

/* Fails if sbatch is missing or calls a setting invalid, but not if the controller is down. */
service_code slurm_try_settings(const executor_setup *setup, service_error *error);

typedef enum slurm_refusal {
    SLURM_UNEXPLAINED,
    SLURM_ARRAY_TOO_LARGE, /* MaxArraySize or max_array_tasks */
    SLURM_NO_ROOM          /* MaxJobCount, or the limits of an account or a QOS */
} slurm_refusal;

/* These read what sbatch wrote to stderr. */
slurm_refusal slurm_read_refusal(const char *errors);
bool slurm_is_retrying(const char *errors);

/* squeue for every task of this user that Slurm remembers. */
void slurm_squeue(child_command *command);

typedef struct slurm_entry {
    const char *id;          /* as scancel takes it */
    int place;               /* its index in its array, or 0 */
    int exit_status, signal; /* of one that has ended; -1 and the signal if one ended it */
    const char *state, *batch;
} slurm_entry;

/* Cuts the next entry from squeue's output, which it changes. False at the end. */
bool slurm_next_entry(char **output, slurm_entry *entry);

#endif
