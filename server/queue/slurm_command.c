#include "server/queue/slurm_command.h"

#include "api/job_folder.h"
#include "server/common/machine.h"
#include "server/queue/disk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const double TRIAL_SECONDS = 3; /* the wait for Slurm's word on the settings */

/* Its arguments are the folder of jobs, the ids by array index with commas between, and then the
 * worker's command. Touching the lock is the task's first sign of life. */
static const char script[] =
    "#!/bin/sh\n"
    "job=\"$1/$(echo \"$2\" | cut -d , -f $((${SLURM_ARRAY_TASK_ID:-0} + 1)))\"\n"
    "shift 2\n"
    "touch \"$job/" JOB_LOCK_FILE "\"\n"
    "exec \"$@\" --job \"$job\" 2>>\"$job/" SLURM_LOG_FILE "\"\n";

int slurm_script(service_error *error)
{
    const int file = disk_in_memory(script);
    if (file < 0)
        service_fail_errno(error, "make the batch script");
    return file;
}

static void add_setting(child_command *command, const char *option, const char *value)
{
    if (value)
        child_add(command, "--%s=%s", option, value);
}

static void start_sbatch(const executor_setup *setup, child_command *command)
{
    const queue_slurm_options *options = &setup->options.slurm;
    /* The daemon does the requeueing itself, so that it can count the attempts. */
    static const char *const fixed[] = {
        "sbatch",     "--parsable", "--no-requeue",      "--nodes=1",
        "--ntasks=1", "--chdir=/",  "--output=/dev/null"};
    for (size_t i = 0; i < API_COUNT(fixed); i++)
        child_add(command, "%s", fixed[i]);
    child_add(command, "--cpus-per-task=%d", setup->options.threads);
    add_setting(command, "partition", options->partition);
    add_setting(command, "account", options->account);
    add_setting(command, "time", options->time);
    add_setting(command, "mem", options->memory);
}

service_code slurm_try_settings(const executor_setup *setup, service_error *error)
{
    child_command command = {0};
    start_sbatch(setup, &command);
    child_add(&command, "--test-only");
    child_add(&command, "--wrap=true");
    child *trial = child_start(&command, -1, -1, error);
    if (!trial)
        return error->code;
    const double deadline = machine_seconds() + TRIAL_SECONDS;
    while (machine_seconds() < deadline && !child_poll(trial, deadline - machine_seconds()))
        continue;
    static const char *const refusals[] = {
        "cannot run sbatch", "invalid partition",    "invalid account",      "invalid --",
        "invalid qos",       "memory specification", "time limit is invalid"};
    service_code code = SERVICE_OK;
    for (size_t i = 0; i < API_COUNT(refusals) && code == SERVICE_OK; i++) {
        const char *found = trial->exit_status ? strcasestr(trial->err.text, refusals[i]) : NULL;
        if (found)
            code = service_fail(error, SERVICE_FAILED, "cannot use Slurm with these settings: %.*s",
                                (int)strcspn(found, "\n"), found);
    }
    child_free(trial);
    return code;
}

typedef void list_writer(FILE *out, const task *tasks, size_t count);

/* A batch has gaps where jobs were cancelled before it was submitted. */
static void write_places(FILE *out, const task *tasks, size_t count)
{
    fputs("--array=", out);
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count && tasks[last + 1].row.place == tasks[last].row.place + 1)
            last++;
        fprintf(out, "%s%d-%d", first ? "," : "", tasks[first].row.place, tasks[last].row.place);
    }
}

static void write_ids(FILE *out, const task *tasks, size_t count)
{
    int place = 0;
    for (size_t i = 0; i < count; i++) {
        for (; place < tasks[i].row.place; place++)
            fputc(',', out);
        fputs(tasks[i].row.id, out);
    }
}

static void add_list(child_command *command, list_writer *write_list, const task *tasks,
                     size_t count)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out)
        write_list(out, tasks, count);
    if (out && fclose(out) == 0)
        child_add(command, "%s", text);
    else
        command->broken = true;
    free(text);
}

void slurm_sbatch(const executor_setup *setup, const task *tasks, size_t count,
                  child_command *command)
{
    const char *program = setup->options.slurm.program;
    start_sbatch(setup, command);
    child_add(command, "--job-name=%s", tasks->row.batch);
    if (tasks[count - 1].row.place > 0)
        add_list(command, write_places, tasks, count);
    if (tasks->row.lane != 0)
        child_add(command, "--nice=1000"); /* so that single jobs pass a study in Slurm's queue */
    child_add(command, "/dev/stdin");
    child_add(command, "%s", setup->data->jobs);
    add_list(command, write_ids, tasks, count);
    executor_add_run(setup, program ? program : setup->program, command);
}

bool slurm_is_retrying(const char *errors)
{
    return strstr(errors, "sleeping and retrying") != NULL;
}

slurm_refusal slurm_read_refusal(const char *errors)
{
    if (strstr(errors, "Invalid job array specification"))
        return SLURM_ARRAY_TOO_LARGE;
    return slurm_is_retrying(errors) || strstr(errors, "MaxJobCount") ||
                   strstr(errors, "job submit limit")
               ? SLURM_NO_ROOM
               : SLURM_UNEXPLAINED;
}

void slurm_squeue(child_command *command)
{
    static const char *const fixed[] = {
        "squeue",  "--noheader",   "--all",
        "--array", "--states=all", "--Format=JobArrayID:|,State:|,exit_code:|,Name:"};
    for (size_t i = 0; i < API_COUNT(fixed); i++)
        child_add(command, "%s", fixed[i]);
    child_add(command, "--user=%u", (unsigned)getuid());
}

/* Slurm 23.02 and later print "STATUS:SIGNAL", or nothing. Earlier ones print what wait() gave. */
static void read_exit_code(const char *text, slurm_entry *entry)
{
    char *end;
    const int first = (int)strtol(text, &end, 10);
    const bool paired = *end == ':';
    entry->signal = paired               ? (int)strtol(end + 1, NULL, 10)
                    : WIFSIGNALED(first) ? WTERMSIG(first)
                                         : 0;
    entry->exit_status = entry->signal ? -1 : paired ? first : WEXITSTATUS(first);
}

bool slurm_next_entry(char **output, slurm_entry *entry)
{
    for (char *line; (line = strsep(output, "\n"));) {
        entry->id = strsep(&line, "|");
        entry->state = strsep(&line, "|");
        const char *status = strsep(&line, "|");
        entry->batch = line;
        if (!line)
            continue;
        const char *index = strchr(entry->id, '_');
        entry->place = index ? (int)strtol(index + 1, NULL, 10) : 0;
        read_exit_code(status, entry);
        return true;
    }
    return false;
}
