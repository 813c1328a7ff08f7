/* The command line of gemflow serve. */
#ifndef SERVER_SERVE_OPTIONS_H
#define SERVER_SERVE_OPTIONS_H

#include "server/http/http.h"

/* Strings point into argv. */
typedef struct serve_options {
    const char *listen, *token_file;
    http_options http;
    queue_options queue;
    double checkpoint_seconds;
    bool help;
} serve_options;

/* False, after a message, for a bad command line. */
bool serve_options_parse(int argc, char **argv, serve_options *options);

/* Prints "gemflow serve: " and the message on standard error. Returns false. */
bool serve_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
