#include "server/queue/child.h"

#include "api/error.h"
#include "server/common/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KEPT_OF_STDERR = 16384, CANNOT_RUN = 127 };

static const double EXIT_SECONDS = 2; /* for a child that is killed, or has closed its pipes */

/* ---- Command lines ---- */

void child_add(child_command *command, const char *format, ...)
{
    char **words = reallocarray(command->words, command->count + 2, sizeof *words);
    if (!words) {
        command->broken = true;
        return;
    }
    command->words = words;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&words[command->count], format, arguments) >= 0)
        command->count++;
    else
        command->broken = true;
    va_end(arguments);
    words[command->count] = NULL;
}

void child_free_command(child_command *command)
{
    for (size_t i = 0; i < command->count; i++)
        free(command->words[i]);
    free(command->words);
    *command = (child_command){0};
}

/* ---- Starting ---- */

/* Ours, but with one BLAS thread, as the cores are shared out by --threads; and without the
 * settings that would hide tasks from squeue or scancel. The strings are borrowed. */
static char **make_environment(void)
{
    static char one_thread[] = "OPENBLAS_NUM_THREADS=1";
    static const char *const dropped[] = {"OPENBLAS_NUM_THREADS=", "SQUEUE_", "SCANCEL_"};
    size_t count = 0;
    while (environ[count])
        count++;
    char **variables = calloc(count + 2, sizeof *variables);
    if (!variables)
        return NULL;
    size_t kept = 0;
    variables[kept++] = one_thread;
    for (size_t i = 0; i < count; i++) {
        bool keep = true;
        for (size_t k = 0; k < API_COUNT(dropped); k++)
            keep = keep && strncmp(environ[i], dropped[k], strlen(dropped[k])) != 0;
        if (keep)
            variables[kept++] = environ[i];
    }
    return variables;
}

static void put(int descriptor, const char *text)
{
    const ssize_t written = write(descriptor, text, strlen(text));
    (void)written; /* there is nobody to tell */
}

/* Between vfork and exec, in the daemon's memory: only async-signal-safe calls that change none. */
static _Noreturn void exec_child(const child_command *command, char **environment,
                                 const int stdio[3], pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(CANNOT_RUN);
    setpgid(0, 0); /* Ctrl-C is for the daemon, which stops its children in good order */
    dup2(stdio[0] >= 0 ? stdio[0] : open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(stdio[1], STDOUT_FILENO);
    dup2(stdio[2], STDERR_FILENO);
    put(open("/proc/self/oom_score_adj", O_WRONLY), "500"); /* die before the daemon does */
    closefrom(STDERR_FILENO + 1);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    execvpe(command->program ? command->program : command->words[0], command->words, environment);
    const char *cause = strerrordesc_np(errno);
    const char *const message[] = {"cannot run ", command->words[0], ": ", cause, "\n"};
    for (size_t i = 0; i < API_COUNT(message); i++)
        put(STDERR_FILENO, message[i]);
    _exit(CANNOT_RUN);
}

/* fork() would copy the page tables and then fault on every page that any thread writes, which
 * holds up answers. posix_spawn() cannot ask for a signal at the parent's death. */
static pid_t launch(const child_command *command, char **environment, const int stdio[3])
{
    const pid_t parent = getpid();
    const pid_t pid = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (pid == 0)
        exec_child(command, environment, stdio, parent); /* NOLINT(clang-analyzer-unix.Vfork) */
    return pid;
}

static bool open_stream(child_stream *stream, int *write_end, int epoll)
{
    int ends[2];
    stream->text = calloc(1, 1);
    if (!stream->text || pipe2(ends, O_CLOEXEC) != 0)
        return false;
    stream->descriptor = ends[0];
    *write_end = ends[1];
    struct epoll_event interest = {.events = EPOLLIN};
    return fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 &&
           (epoll < 0 || epoll_ctl(epoll, EPOLL_CTL_ADD, ends[0], &interest) == 0);
}

static bool spawn(child *process, const child_command *command, int input, int epoll,
                  service_error *error)
{
    int stdio[3] = {input, -1, -1};
    char **environment = make_environment();
    if (environment && open_stream(&process->out, &stdio[1], epoll) &&
        open_stream(&process->err, &stdio[2], epoll))
        process->pid = launch(command, environment, stdio);
    if (process->pid < 0)
        service_fail_errno(error, "start a process");
    for (int i = 1; i < 3; i++)
        if (stdio[i] >= 0)
            close(stdio[i]);
    free(environment);
    return process->pid > 0;
}

child *child_start(child_command *command, int input, int epoll, service_error *error)
{
    child *process = command->broken ? NULL : malloc(sizeof *process);
    if (process)
        *process = (child){.pid = -1, .out.descriptor = -1, .err.descriptor = -1};
    else
        service_fail(error, SERVICE_FAILED, "cannot start a process: out of memory");
    if (process && !spawn(process, command, input, epoll, error)) {
        child_free(process);
        process = NULL;
    }
    child_free_command(command);
    return process;
}

/* ---- Watching ---- */

static void close_stream(child_stream *stream)
{
    if (stream->descriptor >= 0)
        close(stream->descriptor);
    stream->descriptor = -1;
}

/* False if there is no memory for what came. */
static bool drain(child_stream *stream, size_t limit)
{
    while (stream->descriptor >= 0) {
        char chunk[16384];
        const ssize_t count = read(stream->descriptor, chunk, sizeof chunk);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            break;
        if (count <= 0)
            close_stream(stream);
        if (count <= 0 || stream->size >= limit)
            continue;
        char *text = realloc(stream->text, stream->size + (size_t)count + 1);
        if (!text)
            return false;
        memcpy(text + stream->size, chunk, (size_t)count);
        stream->text = text;
        stream->size += (size_t)count;
        text[stream->size] = '\0';
    }
    return true;
}

static void *reap_later(void *pid)
{
    while (waitpid((pid_t)(intptr_t)pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    return NULL;
}

static bool await_exit(pid_t pid, int *status)
{
    const double deadline = machine_seconds() + EXIT_SECONDS;
    for (useconds_t pause = 20; waitpid(pid, status, WNOHANG) == 0; pause += pause / 4) {
        if (machine_seconds() > deadline)
            return false;
        usleep(pause);
    }
    return true;
}

/* One that a debugger holds, or that is stuck in the kernel, must not hold up the daemon. With
 * SIGKILL pending it does nothing more, so it counts as killed and a thread waits for it. */
static void reap(child *process)
{
    int status = 0;
    if (!await_exit(process->pid, &status)) {
        kill(process->pid, SIGKILL);
        status = W_EXITCODE(0, SIGKILL);
        pthread_t reaper;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): a number, never an address */
        if (pthread_create(&reaper, NULL, reap_later, (void *)(intptr_t)process->pid) == 0)
            pthread_detach(reaper);
    }
    process->ended = true;
    process->exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    process->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    close_stream(&process->out);
    close_stream(&process->err);
}

bool child_poll(child *process, double seconds)
{
    if (process->ended)
        return true;
    struct pollfd pipes[] = {{.fd = process->out.descriptor, .events = POLLIN},
                             {.fd = process->err.descriptor, .events = POLLIN}};
    if (poll(pipes, 2, seconds > 0 ? (int)(seconds * 1000) + 1 : 0) <= 0)
        return false;
    if (!drain(&process->out, SIZE_MAX) || !drain(&process->err, KEPT_OF_STDERR))
        child_kill(process); /* so that part of its output never passes for the whole */
    else if (process->out.descriptor < 0 && process->err.descriptor < 0)
        reap(process);
    return process->ended;
}

void child_kill(child *process)
{
    if (process->ended || process->pid < 0)
        return;
    kill(process->pid, SIGKILL);
    reap(process);
}

void child_free(child *process)
{
    if (!process)
        return;
    child_kill(process);
    close_stream(&process->out);
    close_stream(&process->err);
    free(process->out.text);
    free(process->err.text);
    free(process);
}

bool child_enforce_memory(child *process, size_t limit, char *reason, size_t size)
{
    const size_t used = limit && !process->ended ? machine_resident_bytes(process->pid) : 0;
    if (used <= limit)
        return false;
    child_kill(process);
    snprintf(reason, size, "it used %.0f MiB, past the memory limit of %.6g MiB (--max-job-memory)",
             (double)used / 0x1p20, (double)limit / 0x1p20);
    return true;
}

const char *child_last_line(const char *text, int *length)
{
    const char *end = text + strlen(text);
    while (end > text && (end[-1] == '\n' || end[-1] == ' '))
        end--;
    const char *start = end;
    while (start > text && start[-1] != '\n')
        start--;
    *length = (int)(end - start);
    return start;
}

void child_describe_end(int exit_status, int signal, const char *errors, char *text, size_t size)
{
    int length = 0;
    const char *line = child_last_line(errors, &length);
    const char *colon = length > 0 ? ": " : "";
    const char *name = sigdescr_np(signal);
    if (signal)
        snprintf(text, size, "was killed by signal %d (%s)%s%.*s", signal, name ? name : "unnamed",
                 colon, length, line);
    else
        snprintf(text, size, "exited with status %d%s%.*s", exit_status, colon, length, line);
}

void child_describe(const child *process, char *text, size_t size)
{
    child_describe_end(process->exit_status, process->signal, process->err.text, text, size);
}
