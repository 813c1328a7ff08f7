/* The command line and the environment of `gemflow submit`. */
#ifndef SUBMIT_OPTIONS_H
#define SUBMIT_OPTIONS_H

#include "server/common/token.h"
#include "server/submit/client.h"

typedef struct submit_options {
    const char *case_file; /* "-" is stdin */
    const char *out;       /* or NULL */
    const char *key;       /* the Idempotency-Key, or NULL for a random one */
    client_options client; /* its token, if any, is `token` */
    char token[TOKEN_SIZE];
    bool help;
} submit_options;

/* Says what is wrong on stderr. */
bool submit_options_parse(int argc, char **argv, submit_options *options);

#endif
