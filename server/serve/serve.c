/* `gemflow serve`: the daemon. */
#include "server/common/commands.h"

#include "api/number.h"
#include "server/common/log.h"
#include "server/serve/access.h"

#include <errno.h>
#include <malloc.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { EXIT_STOPPED, EXIT_CANNOT_START, EXIT_USAGE };

static sem_t stop_requested;

static void request_stop(int signal_number)
{
    (void)signal_number;
    int saved = errno;
    sem_post(&stop_requested);
    errno = saved;
}

static void catch_signals(void)
{
    struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART}, hangup;
    sem_init(&stop_requested, 0, 0);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGINT, &stop, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as by nohup */
        sigaction(SIGHUP, &stop, NULL);
}

static void prepare_for_many_connections(const http_options *options)
{
    /* A connection may hold its socket, a spool and a file of results. */
    rlim_t needed = 3 * (rlim_t)http_connection_limit(options);
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < needed) {
        files.rlim_cur = needed < files.rlim_max ? needed : files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    /* Threads would otherwise spread over many heaps, each of which keeps what it once held. */
    mallopt(M_ARENA_MAX, 2);
    mallopt(M_MMAP_THRESHOLD, 256 * 1024);
}

/* What every `gemflow run` is told. */
enum { WORKER_FLAGS = 6 };
typedef struct worker_arguments {
    number_buffer values[WORKER_FLAGS];
    const char *words[2 * WORKER_FLAGS + 1];
} worker_arguments;

static void list_worker_arguments(const serve_options *options, worker_arguments *arguments)
{
    const request_limits *limits = &options->http.request;
    const struct {
        const char *name;
        double value;
    } flags[WORKER_FLAGS] = {
        {"--max-cells", (double)limits->cells},
        {"--max-steps", (double)limits->steps},
        {"--max-snapshot-bytes", (double)limits->snapshot_bytes},
        {"--max-unpacked-bytes", (double)limits->unpacked_bytes},
        {"--checkpoint-seconds", options->checkpoint_seconds},
        {"--max-stall-seconds", options->queue.stall_seconds},
    };
    const char **word = arguments->words;
    for (size_t k = 0; k < WORKER_FLAGS; k++) {
        snprintf(arguments->values[k].text, NUMBER_SIZE, "%.16g", flags[k].value);
        *word++ = flags[k].name;
        *word++ = arguments->values[k].text;
    }
    *word = NULL;
}

static bool start(const serve_access *access, queue *jobs, http_server *server)
{
    int port, listener = serve_access_listen(access, &port);
    if (listener < 0)
        return false;
    service_error error;
    if (queue_start(jobs, http_notify, server, &error) != SERVICE_OK) {
        close(listener);
        return serve_complain("%s", error.message);
    }
    if (!http_start(server, listener))
        return serve_complain("cannot start the HTTP server: %s", strerror(errno));
    printf(strchr(access->host, ':') ? "listening on http://[%s]:%d\n"
                                     : "listening on http://%s:%d\n",
           access->host, port);
    fflush(stdout);
    return true;
}

static bool serve(const serve_options *options, const serve_access *access)
{
    queue *jobs = NULL;
    service_error error;
    if (queue_open(&options->queue, &jobs, &error) != SERVICE_OK)
        return serve_complain("%s", error.message);
    http_server *server = http_create(&options->http, jobs);
    bool started = server ? start(access, jobs, server) : serve_complain("out of memory");
    if (started) {
        while (sem_wait(&stop_requested) != 0)
            continue;
        log_line(LOG_LEVEL_INFO, "stopping");
        queue_stop(jobs);
        http_stop(server);
    }
    queue_close(jobs);
    http_destroy(server);
    return started;
}

int serve_command(int argc, char **argv)
{
    serve_options options;
    if (!serve_options_parse(argc, argv, &options))
        return EXIT_USAGE;
    if (options.help)
        return EXIT_STOPPED;
    serve_access access;
    if (!serve_access_prepare(&options, &access))
        return EXIT_USAGE;
    worker_arguments arguments;
    list_worker_arguments(&options, &arguments);
    options.queue.run_arguments = arguments.words;
    catch_signals();
    prepare_for_many_connections(&options.http);
    return serve(&options, &access) ? EXIT_STOPPED : EXIT_CANNOT_START;
}
