/* Query parameters. A function that returns false has answered 400, naming the parameter. One that
 * is absent leaves `*value` as it was. */
#ifndef HTTP_QUERY_H
#define HTTP_QUERY_H

#include "server/http/core/exchange.h"

/* Refuses parameters that are not in `allowed` (names joined by ", "), come twice or are not
 * UTF-8. The name "_" is always allowed and means nothing: it is for defeating caches. */
bool query_check(exchange *call, const char *allowed);

/* Borrowed; NULL if it is absent. */
const char *query_text(const exchange *call, const char *name);

bool query_integer(exchange *call, const char *name, int64_t least, int64_t most, int64_t *value);
bool query_flag(exchange *call, const char *name, bool *value);

/* ?wait=SECONDS, 0 if absent. */
bool query_wait(exchange *call, double *seconds);

/* Digits alone, as a number; -1 for any other text. */
int64_t query_digits(const char *text);

#endif
