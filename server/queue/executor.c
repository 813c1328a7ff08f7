#include "server/queue/executor.h"

#include "api/error.h"

#include <stdio.h>
#include <string.h>

static const executor *const executors[] = {&local_executor, &slurm_executor};

const executor *executor_find(const char *name, service_error *error)
{
    char known[128] = "";
    for (size_t i = 0; i < API_COUNT(executors); i++) {
        if (strcmp(name, executors[i]->name) == 0)
            return executors[i];
        const size_t length = strlen(known);
        snprintf(known + length, sizeof known - length, "%s%s", i ? " or " : "",
                 executors[i]->name);
    }
    service_fail(error, SERVICE_FAILED, "--executor must be %s, got \"%s\"", known, name);
    return NULL;
}

void task_set_gone(task *item, task_state state, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    api_format(item->reason, sizeof item->reason, format, arguments);
    va_end(arguments);
    item->state = state;
}

void task_note_life(task *item)
{
    item->life.silence = 0;
    item->life.suspected = false;
}

/* A cluster calls a task running while it still prepares the node, which may take minutes. */
static double silence_limit(const task *item, const queue_options *options)
{
    return (item->life.heard ? 1 : 20) * options->stall_seconds;
}

double task_silence(const task *item, const queue_options *options)
{
    return options->stall_seconds > 0 ? item->life.silence / silence_limit(item, options) : 0;
}

void task_set_stalled(task *item, const queue_options *options)
{
    item->life.stalled = true;
    task_set_gone(item, TASK_DIED,
                  "its worker stalled: it was stopped or hung, with no sign of life for %g s "
                  "(--max-stall-seconds)",
                  silence_limit(item, options));
}

static bool program_was_replaced(const executor_setup *setup)
{
    struct stat now;
    return stat(setup->program, &now) != 0 || now.st_ino != setup->program_file.st_ino ||
           now.st_dev != setup->program_file.st_dev;
}

void executor_add_run(const executor_setup *setup, const char *program, child_command *command)
{
    /* An upgrade under a running daemon must not change the version of its workers. */
    if (!program && program_was_replaced(setup))
        command->program = "/proc/self/exe";
    child_add(command, "%s", program ? program : setup->program);
    child_add(command, "run");
    child_add(command, "--files");
    child_add(command, "%s", setup->data->uploads);
    child_add(command, "--threads");
    child_add(command, "%d", setup->options.threads);
    for (const char *const *word = setup->options.run_arguments; word && *word; word++)
        child_add(command, "%s", *word);
}
