/* How the daemon is reached: its address, its token and its public URL. A function that fails has
 * printed why. */
#ifndef SERVER_SERVE_ACCESS_H
#define SERVER_SERVE_ACCESS_H

#include "server/common/token.h"
#include "server/serve/options.h"

#include <netdb.h>

enum { SERVE_HOST_SIZE = 256 };

typedef struct serve_access {
    char host[SERVE_HOST_SIZE]; /* as given, without brackets */
    struct sockaddr_storage address;
    socklen_t address_size;
    char token[TOKEN_SIZE];
    char public_url[SERVE_HOST_SIZE];
} serve_access;

/* Reads and checks all three, and points `options->http` at the results. Any address but loopback
 * is refused without a token. */
bool serve_access_prepare(serve_options *options, serve_access *access);

/* A listening socket, or -1. */
int serve_access_listen(const serve_access *access, int *port);

#endif
