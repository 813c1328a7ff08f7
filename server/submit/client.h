/* Calls to a daemon's API that outlast a restart of the daemon.
 *
 * A call is repeated while the daemon cannot be reached or asks for patience, so every call must be
 * safe to repeat: an upload is named by its content, and a submission carries a key. */
#ifndef SUBMIT_CLIENT_H
#define SUBMIT_CLIENT_H

#include "api/error.h"

#include <jansson.h>
#include <stdio.h>

#define CLIENT_API_ROOT "/api/v1"

typedef struct client client;

/* Strings are borrowed until client_destroy(). */
typedef struct client_options {
    const char *server;      /* its URL, with or without /api/v1 */
    const char *token;       /* or NULL */
    const char *authorities; /* a PEM file to trust in place of the system's, or NULL */
    double first_patience;   /* seconds to keep trying if the daemon has never answered */
    double patience;         /* and once it has */
} client_options;

typedef struct client_call {
    const char *path; /* under /api/v1 */
    FILE *body;       /* posted whole; it must be able to seek. NULL makes it a GET */
    const char *key;  /* the Idempotency-Key, or NULL */
    FILE *download;   /* a real file that gets the answer, for client_perform() */
} client_call;

client *client_create(const client_options *options, api_error *error);
void client_destroy(client *daemon);

/* The server's URL, without /api/v1. */
const char *client_url(const client *daemon);

/* A new reference to the JSON object that a call is answered with. If the daemon refuses what was
 * posted, the cause is API_BAD_OPTION and client_problem() has its answer. */
json_t *client_json(client *daemon, const client_call *call, api_error *error);

/* The same for a call whose answer is a download. */
bool client_perform(client *daemon, const client_call *call, api_error *error);

/* The problem document of the last call, borrowed; or NULL. */
const json_t *client_problem(const client *daemon);

#endif
