#include "server/serve/options.h"

#include "server/common/flags.h"
#include "server/common/machine.h"

#include <stdio.h>

#define MIB ((size_t)1 << 20)
#define GIB ((size_t)1 << 30)

#define AT(member) offsetof(serve_options, member)

/* clang-format off */
static const flag FLAGS[] = {
    {.name = "Options, with their defaults in brackets:"},
    {"--listen", "HOST:PORT", FLAG_TEXT, AT(listen), 0, "port 0 picks a free one"},
    {"--data", "DIR", FLAG_TEXT, AT(queue.data), 0, "the database, uploads and results"},
    {"--workers", "N", FLAG_INT, AT(queue.workers), 1, "jobs at once; by default one a core"},
    {"--threads", "N", FLAG_INT, AT(queue.threads), 1, "threads of each worker"},
    {"--token-file", "FILE", FLAG_TEXT, AT(token_file), 0, "the secret; needed beyond loopback"},
    {"--public-url", "URL", FLAG_TEXT, AT(http.public_url), 0, "the address of a proxy in front"},
    {"--executor", "NAME", FLAG_TEXT, AT(queue.executor), 0, "local or slurm"},
    {"--checkpoint-seconds", "S", FLAG_REAL, AT(checkpoint_seconds), 0, "between a job's checkpoints"},
    {"--max-attempts", "N", FLAG_INT, AT(queue.max_attempts), 1, "tries for a job whose worker dies"},
    {"--retention-days", "DAYS", FLAG_REAL, AT(queue.retention_days), 0, "delete ended jobs and unused uploads"},

    {.name = "Limits. BYTES may end in K, M, G or T. 0 is no limit, but for streams:"},
    {"--max-body", "BYTES", FLAG_BYTES, AT(http.max_body), 0, "a JSON body"},
    {"--max-parsed", "BYTES", FLAG_BYTES, AT(http.max_parsed), 0, "memory for parsed JSON"},
    {"--max-upload", "BYTES", FLAG_BYTES, AT(http.max_upload), 0, "an uploaded file"},
    {"--max-unpacked-bytes", "BYTES", FLAG_BYTES, AT(http.request.unpacked_bytes), 0, "a compressed file, unpacked"},
    {"--max-cells", "N", FLAG_COUNT, AT(http.request.cells), 0, "cells of a mesh"},
    {"--max-steps", "N", FLAG_COUNT, AT(http.request.steps), 0, "time steps of a job"},
    {"--max-snapshot-bytes", "BYTES", FLAG_BYTES, AT(http.request.snapshot_bytes), 0, "disk for a job's snapshots and curves"},
    {"--max-study", "N", FLAG_COUNT, AT(http.max_study), 0, "members of a study"},
    {"--max-queue", "N", FLAG_INT64, AT(queue.max_queued), 0, "jobs that wait"},
    {"--max-streams", "N", FLAG_INT, AT(http.max_streams), 1, "open event streams and waits"},
    {"--max-idle-seconds", "S", FLAG_INT, AT(http.idle_seconds), 0, "a client that sends or reads nothing"},
    {"--max-job-seconds", "S", FLAG_REAL, AT(queue.max_seconds), 0, "running time of a job"},
    {"--max-stall-seconds", "S", FLAG_REAL, AT(queue.stall_seconds), 0, "a worker that shows no sign of life"},
    {"--max-job-memory", "BYTES", FLAG_BYTES, AT(queue.max_memory), 0, "memory of a local worker"},
    {"--max-check-seconds", "S", FLAG_REAL, AT(queue.check_seconds), 0, "time for /validate and /preview"},

    {.name = "With --executor slurm:"},
    {"--slurm-partition", "NAME", FLAG_TEXT, AT(queue.slurm.partition), 0, "for sbatch --partition"},
    {"--slurm-account", "NAME", FLAG_TEXT, AT(queue.slurm.account), 0, "for sbatch --account"},
    {"--slurm-time", "TIME", FLAG_TEXT, AT(queue.slurm.time), 0, "for sbatch --time"},
    {"--slurm-memory", "SIZE", FLAG_TEXT, AT(queue.slurm.memory), 0, "for sbatch --mem"},
    {"--slurm-program", "PATH", FLAG_TEXT, AT(queue.slurm.program), 0, "gemflow on the nodes, if not this one"},
    {"--slurm-max-tasks", "N", FLAG_INT, AT(queue.slurm.max_tasks), 1, "tasks in Slurm's queue at once"},
    {"--slurm-poll", "S", FLAG_REAL, AT(queue.slurm.poll_seconds), 0.01, "between calls of squeue"},
};
/* clang-format on */

static const flag_table TABLE = {.command = "serve",
                                 .opening =
                                     "Usage: gemflow serve [OPTIONS]\n\n"
                                     "Queues and runs jobs, and serves the API and the dashboard.",
                                 .flags = FLAGS,
                                 .count = API_COUNT(FLAGS)};

static serve_options default_options(void)
{
    const size_t third = machine_usable_memory() / 3 / MIB * MIB;
    return (serve_options){
        .listen = "127.0.0.1:8080",
        .http = {.max_body = 128 * MIB,
                 .max_upload = GIB,
                 .max_parsed = third < GIB ? third : GIB,
                 .max_study = 2000,
                 .max_streams = 1000,
                 .idle_seconds = 60,
                 .request = {.cells = 5000000,
                             .steps = 1000000,
                             .snapshot_bytes = 16 * GIB,
                             .unpacked_bytes = 2 * GIB}},
        .queue = queue_default_options(),
        .checkpoint_seconds = 30,
    };
}

bool serve_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("gemflow serve: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

bool serve_options_parse(int argc, char **argv, serve_options *options)
{
    const serve_options defaults = default_options();
    *options = defaults;
    flag_line line;
    const bool good = flags_parse(&TABLE, argc, argv, &defaults, options, &line);
    options->help = line.help;
    return good;
}
