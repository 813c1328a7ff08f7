/* `gemflow run --job DIR`, as api/job_folder.h describes it. It may be killed between any two
 * system calls: the journal only grows, the rest arrives by rename, and the outcome comes last. */
#include "server/run/modes.h"

#include "api/summary.h"
#include "server/common/machine.h"
#include "server/common/messages.h"
#include "server/run/checkpoint.h"
#include "server/run/files.h"
#include "server/run/journal.h"
#include "server/run/watchdog.h"

#include <signal.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;

static void request_stop(int number)
{
    (void)number;
    stop_requested = 1;
}

static void listen_for_stop(size_t parent)
{
    const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    if (parent == 0)
        return;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if ((size_t)getppid() != parent)
        stop_requested = 1;
}

/* For a failure that is not the job's own: it leaves no outcome, and the folder as it was. */
static job_exit exit_without_outcome(const api_error *error)
{
    fprintf(stderr, "gemflow: %s\n", error->message);
    return error->cause == API_BUSY ? JOB_EXIT_BUSY : JOB_EXIT_FAILED;
}

static int wait_for_lock(const run_options *options, api_error *error)
{
    const double deadline = machine_seconds() + options->lock_seconds;
    for (;;) {
        const int lock = job_lock(options->job, error);
        if (lock >= 0 || error->cause != API_BUSY || stop_requested ||
            machine_seconds() >= deadline)
            return lock;
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    }
}

static bool mark_format(const char *folder, api_error *error)
{
    atomic_file file;
    return atomic_file_begin(&file, folder, JOB_FORMAT_FILE, error) &&
           atomic_file_end(&file, fprintf(file.out, "%d\n", JOB_FORMAT) > 0, error);
}

/* A checkpoint only saves time, so the run goes on without one. */
static void try_checkpoint(simulation *run)
{
    api_error error;
    if (!checkpoint_save(run, &error))
        fprintf(stderr, "gemflow: no checkpoint: %s\n", error.message);
}

/* Until the end, a signal or a failure. Returns false if that was the journal's. */
static bool advance(simulation *run, journal *log, api_error *error)
{
    double saved_at = machine_seconds();
    if (!journal_record(log, error))
        return false;
    while (!gf_sim_finished(run->sim) && !stop_requested && simulation_step(run)) {
        if (!journal_record(log, error))
            return false;
        if (gf_sim_finished(run->sim) || stop_requested ||
            machine_seconds() - saved_at < run->options->checkpoint_seconds)
            continue;
        if (!journal_sync(log, error))
            return false;
        try_checkpoint(run);
        saved_at = machine_seconds();
    }
    return journal_sync(log, error);
}

/* The outcome itself is not synced: if a power cut takes it, the next worker makes it again. */
static job_exit conclude(simulation *run)
{
    json_t *summary = run->failure == JOB_EXIT_DONE ? simulation_summary(run) : NULL;
    const job_exit status = summary_is_unmet(summary) ? JOB_EXIT_UNMET : run->failure;
    json_t *outcome = json_pack("{s:i, s:i, s:o*}", "format", JOB_FORMAT, "exit_status",
                                (int)status, "summary", summary);
    if (!summary) {
        simulation_add_failure(run, outcome);
        messages_print_errors(run->errors);
    }
    atomic_file file;
    api_error error;
    const bool written = atomic_file_begin(&file, run->options->job, JOB_OUTCOME_FILE, &error) &&
                         atomic_file_end(&file, document_save(file.out, outcome, &error), &error);
    json_decref(outcome);
    if (!written)
        return exit_without_outcome(&error);
    checkpoint_remove(run->options->job);
    return status;
}

static job_exit work(simulation *run)
{
    const char *folder = run->options->job;
    char path[PATH_MAX];
    api_error error;
    if (!job_path(path, folder, JOB_REQUEST_FILE, &error) || !mark_format(folder, &error))
        return exit_without_outcome(&error);
    if (!simulation_load(run, path) || !simulation_start(run))
        return conclude(run);
    journal *log = journal_open(run, &error);
    const bool recorded =
        log && checkpoint_resume(run, journal_last_step(log), &error) && advance(run, log, &error);
    journal_close(log);
    if (!recorded && error.cause == API_NEWER)
        return exit_without_outcome(&error);
    if (!recorded)
        simulation_fail_on(run, &error);
    if (run->failure != JOB_EXIT_DONE || gf_sim_finished(run->sim))
        return conclude(run);
    try_checkpoint(run);
    return JOB_EXIT_STOPPED;
}

static job_exit work_unless_done(simulation *run)
{
    api_error error;
    if (!job_check_format(run->options->job, &error))
        return exit_without_outcome(&error);
    json_t *outcome = job_read_outcome(run->options->job, &error);
    if (!outcome)
        return error.cause == API_MISSING ? work(run) : exit_without_outcome(&error);
    const job_exit status = (job_exit)json_integer_value(json_object_get(outcome, "exit_status"));
    json_decref(outcome);
    return status;
}

static job_exit work_under_watch(simulation *run, int lock)
{
    watchdog dog;
    api_error error;
    if (!watchdog_start(&dog, lock, run->options->stall_seconds, &error))
        return exit_without_outcome(&error);
    const job_exit status = work_unless_done(run);
    watchdog_stop(&dog);
    return status;
}

job_exit run_worker(simulation *run)
{
    listen_for_stop(run->options->parent);
    api_error error;
    const int lock = wait_for_lock(run->options, &error);
    run->started_at = machine_seconds();
    const job_exit status = stop_requested ? JOB_EXIT_STOPPED
                            : lock < 0     ? exit_without_outcome(&error)
                                           : work_under_watch(run, lock);
    if (lock >= 0)
        close(lock);
    return status;
}
