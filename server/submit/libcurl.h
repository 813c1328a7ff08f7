/* libcurl, loaded when `gemflow submit` needs it. */
#ifndef SUBMIT_LIBCURL_H
#define SUBMIT_LIBCURL_H

#include "api/error.h"

#include <curl/curl.h>

/* clang-format off */
#define LIBCURL_FUNCTIONS(X) \
    X(easy_init) X(easy_setopt) X(easy_perform) X(easy_getinfo) X(easy_reset) X(easy_cleanup) \
    X(easy_strerror) X(slist_append) X(slist_free_all)
/* clang-format on */
#define LIBCURL_POINTER(name) __typeof__(curl_##name) *(name);

typedef struct libcurl {
    LIBCURL_FUNCTIONS(LIBCURL_POINTER)
} libcurl;

bool libcurl_load(libcurl *curl, api_error *error);

#endif
