/* Checks that need the mesh run in a child, on the thread that asked for them. */
#include "server/common/machine.h"
#include "server/queue/disk.h"
#include "server/queue/queue.h"
#include "server/queue/state.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_RUNNING = 2, MOST_WAITING = 64 };
static const double LOOK_SECONDS = 0.02, WAITING_LOOK_SECONDS = 0.1;

/* With the lock held. False if the check was abandoned meanwhile. */
static bool await_turn(queue *jobs, const queue_check_options *options)
{
    while (!options->abandoned(options->context)) {
        if (jobs->checks_running < MOST_RUNNING)
            return true;
        const double deadline = machine_seconds() + WAITING_LOOK_SECONDS;
        const struct timespec until = {(time_t)deadline, (long)(1e9 * fmod(deadline, 1))};
        pthread_cond_clockwait(&jobs->side_change, &jobs->side_lock, CLOCK_MONOTONIC, &until);
    }
    return false;
}

static service_code take_turn(queue *jobs, const queue_check_options *options, bool *abandoned,
                              service_error *error)
{
    pthread_mutex_lock(&jobs->side_lock);
    const bool admitted = jobs->checks_waiting < MOST_WAITING;
    if (admitted) {
        jobs->checks_waiting++;
        *abandoned = !await_turn(jobs, options);
        jobs->checks_waiting--;
        jobs->checks_running += !*abandoned;
    }
    pthread_mutex_unlock(&jobs->side_lock);
    return admitted
               ? SERVICE_OK
               : service_fail(error, SERVICE_LIMIT,
                              "too many checks at once: the limit is %d running and %d waiting",
                              MOST_RUNNING, MOST_WAITING);
}

static void end_turn(queue *jobs)
{
    pthread_mutex_lock(&jobs->side_lock);
    jobs->checks_running--;
    pthread_cond_broadcast(&jobs->side_change);
    pthread_mutex_unlock(&jobs->side_lock);
}

static child *start_check(queue *jobs, const char *request, const char *preview,
                          service_error *error)
{
    const int input = disk_in_memory(request);
    if (input < 0) {
        service_fail_errno(error, "start a check");
        return NULL;
    }
    child_command command = {0};
    executor_add_run(&jobs->setup, NULL, &command);
    child_add(&command, "--check");
    if (preview) {
        child_add(&command, "--preview");
        child_add(&command, "%s", preview);
    }
    child_add(&command, "-");
    child *checker = child_start(&command, input, -1, error);
    close(input);
    return checker;
}

static void await_check(queue *jobs, const queue_check_options *options, child *checker,
                        queue_check_result *result)
{
    char *reason = result->reason;
    const size_t size = sizeof result->reason;
    const queue_options *limits = &jobs->setup.options;
    const double start = machine_seconds();
    while (!child_poll(checker, LOOK_SECONDS)) {
        if (child_enforce_memory(checker, limits->max_memory, reason, size))
            return;
        result->abandoned = options->abandoned(options->context);
        if (jobs->stopping)
            snprintf(reason, size, "the daemon is stopping");
        else if (limits->check_seconds > 0 && machine_seconds() > start + limits->check_seconds)
            snprintf(reason, size, "it ran past the time limit of %g s (--max-check-seconds)",
                     limits->check_seconds);
        if (reason[0] || result->abandoned) {
            child_kill(checker);
            return;
        }
    }
    char how[400];
    child_describe(checker, how, sizeof how);
    snprintf(reason, size, "it %s", how);
}

static service_code run_check(queue *jobs, const queue_check_options *options, const char *preview,
                              queue_check_result *result, service_error *error)
{
    child *checker = start_check(jobs, options->request, preview, error);
    if (!checker)
        return error->code;
    await_check(jobs, options, checker, result);
    result->exit_status = checker->exit_status;
    result->output = checker->out.text;
    result->output_size = checker->out.size;
    checker->out.text = NULL;
    child_free(checker);
    if (preview && result->exit_status == 0)
        result->preview = open(preview, O_RDONLY | O_CLOEXEC);
    return SERVICE_OK;
}

static service_code run_preview(queue *jobs, const queue_check_options *options,
                                queue_check_result *result, service_error *error)
{
    char path[PATH_MAX];
    const int file = folder_scratch_file(jobs->setup.data, path, error);
    if (file < 0)
        return error->code;
    close(file);
    const service_code code = run_check(jobs, options, path, result, error);
    unlink(path);
    return code;
}

service_code queue_check(queue *jobs, const queue_check_options *options,
                         queue_check_result *result, service_error *error)
{
    *result = (queue_check_result){.exit_status = -1, .preview = -1};
    if (take_turn(jobs, options, &result->abandoned, error))
        return error->code;
    if (result->abandoned)
        return SERVICE_OK;
    const service_code code = options->preview ? run_preview(jobs, options, result, error)
                                               : run_check(jobs, options, NULL, result, error);
    end_turn(jobs);
    return code;
}
