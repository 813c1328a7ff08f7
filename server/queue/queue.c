/* Opening, starting and stopping the queue. */
#include "server/queue/queue.h"
#include "server/common/machine.h"
#include "server/queue/state.h"

#include <errno.h>
#include <nettle/sha2.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { ROUND_MEMORY = 16 << 20 };

queue_options queue_default_options(void)
{
    const size_t memory = machine_memory();
    return (queue_options){.data = "data",
                           .executor = "local",
                           .threads = 1,
                           .max_attempts = 5,
                           .max_queued = 100000,
                           .max_seconds = 7 * 86400,
                           .stall_seconds = 45,
                           .max_memory = (memory / 4 * 3 / ROUND_MEMORY + 1) * ROUND_MEMORY,
                           .check_seconds = 120,
                           .slurm = {.max_tasks = 1000, .poll_seconds = 2}};
}

/* More workers than cores merely share them, but threads that share a core wait for each other. */
static service_code settle_options(queue_options *options, bool remote, service_error *error)
{
    if (options->workers < 0 || options->threads < 1 || options->max_attempts < 1 ||
        options->slurm.max_tasks < 1)
        return service_fail(error, SERVICE_FAILED,
                            "--workers, --threads, --max-attempts and --slurm-max-tasks must be at "
                            "least 1");
    const int cores = machine_cores();
    if (options->workers == 0)
        options->workers = cores > options->threads ? cores / options->threads : 1;
    if (!remote && options->threads > 1 && options->workers > cores / options->threads)
        return service_fail(
            error, SERVICE_FAILED,
            "--workers %d times --threads %d is more than the %d cores of this machine",
            options->workers, options->threads, cores);
    return SERVICE_OK;
}

/* A copy of the data folder has another path, so its daemon leaves this one's tasks alone. */
static void name_batches(executor_setup *setup)
{
    struct sha256_ctx hash;
    uint8_t digest[4];
    sha256_init(&hash);
    sha256_update(&hash, strlen(setup->data->root), (const uint8_t *)setup->data->root);
    sha256_digest(&hash, sizeof digest, digest);
    snprintf(setup->batch_prefix, sizeof setup->batch_prefix, "gemflow-%02x%02x%02x%02x-",
             digest[0], digest[1], digest[2], digest[3]);
}

static service_code set_up(queue *jobs, service_error *error)
{
    executor_setup *setup = &jobs->setup;
    jobs->kind = executor_find(setup->options.executor, error);
    if (!jobs->kind || settle_options(&setup->options, jobs->kind->remote, error))
        return error->code;
    if (!realpath("/proc/self/exe", setup->program) ||
        stat(setup->program, &setup->program_file) != 0)
        return service_fail_errno(error, "find this program's own file");
    setup->epoll = epoll_create1(EPOLL_CLOEXEC);
    jobs->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    struct epoll_event interest = {.events = EPOLLIN};
    if (epoll_ctl(setup->epoll, EPOLL_CTL_ADD, jobs->wake, &interest) != 0)
        return service_fail_errno(error, "set up the scheduler");
    setup->data = folder_open(setup->options.data, error);
    if (!setup->data)
        return error->code;
    jobs->store = setup->data->store;
    name_batches(setup);
    jobs->state.executor = jobs->kind->name;
    jobs->state.workers = jobs->kind->capacity(&setup->options);
    jobs->executor = jobs->kind->open(setup, error);
    return jobs->executor ? scheduler_recover(jobs, error) : error->code;
}

service_code queue_open(const queue_options *options, queue **opened, service_error *error)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, children leave no exit status */
    queue *jobs = calloc(1, sizeof *jobs);
    *opened = NULL;
    if (!jobs)
        return service_fail_errno(error, "open the queue");
    jobs->setup.options = *options;
    jobs->setup.epoll = jobs->wake = -1;
    pthread_mutex_init(&jobs->lock, NULL);
    pthread_mutex_init(&jobs->side_lock, NULL);
    pthread_mutex_init(&jobs->upload_lock, NULL);
    pthread_cond_init(&jobs->side_change, NULL);
    const service_code code = set_up(jobs, error);
    if (code)
        queue_close(jobs);
    else
        *opened = jobs;
    return code;
}

static bool start_thread(pthread_t *thread, void *body(void *), queue *jobs)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int cause = pthread_create(thread, NULL, body, jobs);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return cause == 0;
}

service_code queue_start(queue *jobs, queue_listener *listener, void *context, service_error *error)
{
    jobs->listener = listener;
    jobs->listener_context = context;
    jobs->scheduling = start_thread(&jobs->scheduler, scheduler_main, jobs);
    jobs->cleaning = jobs->scheduling && start_thread(&jobs->cleaner, retention_main, jobs);
    return jobs->cleaning ? SERVICE_OK : service_fail_errno(error, "start the scheduler");
}

void queue_stop(queue *jobs)
{
    pthread_mutex_lock(&jobs->side_lock);
    jobs->stopping = true;
    pthread_cond_broadcast(&jobs->side_change);
    pthread_mutex_unlock(&jobs->side_lock);
    scheduler_wake(jobs);
    if (jobs->scheduling)
        pthread_join(jobs->scheduler, NULL);
    if (jobs->cleaning)
        pthread_join(jobs->cleaner, NULL);
    jobs->scheduling = jobs->cleaning = false;
}

void queue_close(queue *jobs)
{
    if (!jobs)
        return;
    queue_stop(jobs);
    if (jobs->executor)
        jobs->kind->close(jobs->executor, &jobs->tasks);
    free(jobs->tasks.items);
    folder_close(jobs->setup.data);
    if (jobs->wake >= 0)
        close(jobs->wake);
    if (jobs->setup.epoll >= 0)
        close(jobs->setup.epoll);
    pthread_mutex_destroy(&jobs->lock);
    pthread_mutex_destroy(&jobs->side_lock);
    pthread_mutex_destroy(&jobs->upload_lock);
    pthread_cond_destroy(&jobs->side_change);
    free(jobs);
}

db *queue_db(queue *jobs)
{
    return jobs->store;
}

void queue_job_folder(const queue *jobs, const char *id, char path[PATH_MAX])
{
    folder_job_path(jobs->setup.data, id, path);
}

const char *queue_scratch_folder(const queue *jobs)
{
    return jobs->setup.data->scratch;
}

void queue_notify(queue *jobs, queue_change_kind kind, const char *job, const char *study)
{
    const queue_change change = {kind, job, study && study[0] ? study : NULL};
    if (jobs->listener)
        jobs->listener(jobs->listener_context, &change);
}

void queue_count(queue *jobs, int64_t *counter, int64_t amount)
{
    pthread_mutex_lock(&jobs->side_lock);
    *counter += amount;
    pthread_mutex_unlock(&jobs->side_lock);
}

service_code queue_describe(queue *jobs, queue_state *state, service_error *error)
{
    pthread_mutex_lock(&jobs->side_lock);
    *state = jobs->state;
    pthread_mutex_unlock(&jobs->side_lock);
    state->disk_free = folder_free_bytes(jobs->setup.data);
    service_error full;
    if (folder_check_room(jobs->setup.data, &full))
        snprintf(state->trouble, sizeof state->trouble, "%s", full.message);
    return db_count_jobs(jobs->store, state->jobs, error);
}
