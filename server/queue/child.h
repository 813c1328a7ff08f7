/* Child processes, watched without blocking. No shell is involved.
 *
 * A child is killed by the kernel when the thread that started it ends, so none outlives the
 * daemon. Its pipes close when it exits, which is what wakes whoever waits for it. */
#ifndef SERVER_QUEUE_CHILD_H
#define SERVER_QUEUE_CHILD_H

#include "db/db.h"

#include <sys/types.h>

/* ---- A command line, built piece by piece. A lack of memory shows in child_start(). ---- */

typedef struct child_command {
    char **words; /* ends with NULL */
    size_t count;
    bool broken;
    const char *program; /* what to run, if not the first word; borrowed */
} child_command;

void child_add(child_command *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void child_free_command(child_command *command);

/* ---- A process ---- */

typedef struct child_stream {
    int descriptor; /* -1 once closed */
    char *text;     /* what has come so far, with a NUL */
    size_t size;
} child_stream;

typedef struct child {
    pid_t pid;
    bool ended;
    int exit_status; /* -1 after a signal */
    int signal;
    child_stream out, err; /* of stderr, only the first few kilobytes are kept */
} child;

/* Frees the command. `input` becomes its stdin, or is -1. Its pipes join `epoll`, unless that is
 * -1. NULL on failure; a program that cannot be run says so on stderr and exits with 127. */
child *child_start(child_command *command, int input, int epoll, service_error *error);

/* Reads what has come, waiting up to `seconds` for something. True once the child has ended. */
bool child_poll(child *process, double seconds);

/* Returns when it has ended, or can do nothing more. */
void child_kill(child *process);

/* Kills it if need be. Accepts NULL. */
void child_free(child *process);

/* Kills a child with more than `limit` bytes resident, and says so in `reason`. Unlike a limit on
 * address space, this counts what is used: OpenBLAS and sanitizers map far more. */
bool child_enforce_memory(child *process, size_t limit, char *reason, size_t size);

/* The last line of `text` that is not empty. */
const char *child_last_line(const char *text, int *length);

/* "was killed by signal 9 (Killed)" or "exited with status 1", then its last line of stderr. */
void child_describe(const child *process, char *text, size_t size);
void child_describe_end(int exit_status, int signal, const char *errors, char *text, size_t size);

#endif
