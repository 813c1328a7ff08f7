/* Libraries that are loaded when they are first needed. Linked in the usual way, they and the
 * dozens behind them would slow the start of every worker. */
#ifndef API_SHARED_LIBRARY_H
#define API_SHARED_LIBRARY_H

#include "api/error.h"

typedef struct shared_function {
    const char *name; /* in the library, or in one that it links */
    void *pointer;    /* the function pointer to set */
} shared_function;

/* Loads the first of `files`, which ends with NULL, that it can. It stays until the process ends.
 * `title` is for the message. */
bool shared_library_load(const char *title, const char *const files[],
                         const shared_function *functions, size_t count, api_error *error);

#endif
