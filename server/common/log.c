#include "server/common/log.h"

#include "db/write.h"

#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { PATIENCE_MILLISECONDS = 200 };

const char *log_time(int64_t milliseconds, char text[LOG_TIME_SIZE])
{
    const time_t seconds = (time_t)(milliseconds / 1000);
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    const size_t length = strftime(text, LOG_TIME_SIZE, "%Y-%m-%dT%H:%M:%S", &parts);
    snprintf(text + length, LOG_TIME_SIZE - length, ".%03dZ", (int)(milliseconds % 1000));
    return text;
}

/* A reader that has stopped, such as a pager, must not stop the daemon. */
static void put_line(const char *line, size_t length, const char *time)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static long dropped;
    pthread_mutex_lock(&lock);
    struct pollfd out = {.fd = STDERR_FILENO, .events = POLLOUT};
    if (poll(&out, 1, dropped ? 0 : PATIENCE_MILLISECONDS) == 0) {
        dropped++;
    } else {
        if (dropped)
            fprintf(stderr, "%s warning %ld lines were dropped, as the log was not being read\n",
                    time, dropped);
        dropped = 0;
        fwrite(line, 1, length, stderr);
    }
    pthread_mutex_unlock(&lock);
}

void log_line(log_level level, const char *format, ...)
{
    static const char *const names[] = {"info", "warning", "error"};
    char line[2048];
    char time[LOG_TIME_SIZE];
    const int start = snprintf(line, sizeof line, "%s %s ", log_time(db_now(), time), names[level]);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + start, sizeof line - (size_t)start, format, arguments);
    va_end(arguments);
    const size_t length = strlen(line);
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)line[i] < ' ' || line[i] == '\x7f')
            line[i] = '?';
    line[length] = '\n';
    put_line(line, length + 1, time);
}
