/* The queue's options. Strings are borrowed until queue_close(). A limit of 0 is no limit. */
#ifndef SERVER_QUEUE_OPTIONS_H
#define SERVER_QUEUE_OPTIONS_H

#include <stddef.h>
#include <stdint.h>

typedef struct queue_slurm_options {
    const char *partition, *account; /* --slurm-partition, --slurm-account */
    const char *time, *memory;       /* --slurm-time, --slurm-memory: as sbatch reads them */
    const char *program;             /* --slurm-program: gemflow on the nodes; NULL for this one */
    int max_tasks;                   /* --slurm-max-tasks: in Slurm's queue at once */
    double poll_seconds;             /* --slurm-poll: between calls of squeue */
} queue_slurm_options;

typedef struct queue_options {
    const char *data;      /* --data */
    const char *executor;  /* --executor */
    int workers;           /* --workers; 0 for as many as the cores allow */
    int threads;           /* --threads: of each worker */
    int max_attempts;      /* --max-attempts: a job fails when this many of its workers have died */
    int64_t max_queued;    /* --max-queue: jobs that wait */
    double max_seconds;    /* --max-job-seconds: of running, over all attempts */
    double stall_seconds;  /* --max-stall-seconds: without a sign of life from a worker */
    size_t max_memory;     /* --max-job-memory: resident bytes of a local worker or a check */
    double check_seconds;  /* --max-check-seconds */
    double retention_days; /* --retention-days: then ended jobs and unused uploads are deleted */
    /* More arguments for each `gemflow run`, such as its limits; ends with NULL, or is NULL. */
    const char *const *run_arguments;
    queue_slurm_options slurm;
} queue_options;

#endif
