/* The daemon's secret, as both `gemflow serve` and `gemflow submit` read it. */
#ifndef SERVER_TOKEN_H
#define SERVER_TOKEN_H

#include "api/error.h"

enum { TOKEN_SIZE = 1024 };

/* Takes the one line of printable ASCII in `text`, without the space around it. `source` says in
 * messages where it came from; they never show the token. */
bool token_take(const char *text, const char *source, char token[TOKEN_SIZE], api_error *error);

/* The same from a file, in whatever encoding an editor saved it. */
bool token_read(const char *path, char token[TOKEN_SIZE], api_error *error);

#endif
