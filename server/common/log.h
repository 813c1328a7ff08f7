/* The daemon's log: one line an event on standard error, as "TIME LEVEL TEXT". */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include <stdint.h>

typedef enum log_level { LOG_LEVEL_INFO, LOG_LEVEL_WARNING, LOG_LEVEL_ERROR } log_level;

/* Safe from any thread. Control characters become '?', so that no text can forge a line. */
void log_line(log_level level, const char *format, ...) __attribute__((format(printf, 2, 3)));

enum { LOG_TIME_SIZE = 32 };

/* Milliseconds since 1970 as RFC 3339 in UTC. Returns `text`. */
const char *log_time(int64_t milliseconds, char text[LOG_TIME_SIZE]);

#endif
