#include "server/submit/libcurl.h"

#include "api/shared_library.h"

#define CURL_ROW(name) {"curl_" #name, (void *)&curl->name},

bool libcurl_load(libcurl *curl, api_error *error)
{
    const char *const files[] = {"libcurl.so.4", "libcurl-gnutls.so.4", NULL};
    const shared_function functions[] = {LIBCURL_FUNCTIONS(CURL_ROW)};
    return shared_library_load("libcurl (the package libcurl4)", files, functions,
                               API_COUNT(functions), error);
}
