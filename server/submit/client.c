#include "server/submit/client.h"

#include "engine/gemflow.h"
#include "server/common/machine.h"
#include "server/submit/libcurl.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { URL_SIZE = 4096, CONNECT_SECONDS = 20, SILENT_SECONDS = 300 };
static const double FIRST_PAUSE = 0.1, LONGEST_PAUSE = 2;

struct client {
    client_options options;
    char url[URL_SIZE / 2];
    libcurl curl;
    CURL *handle; /* kept between calls, with its connection */
    bool reached;
    json_t *answer; /* to the last call, if that was JSON */
};

/* One try of a call. */
typedef struct attempt {
    client *daemon;
    const client_call *call;
    FILE *text; /* gathers every answer but a good download */
    CURLcode code;
    long status;
    int write_errno;
    char reason[CURL_ERROR_SIZE];
} attempt;

static void cut_suffix(char *text, const char *suffix)
{
    const size_t length = strlen(text), cut = strlen(suffix);
    if (length >= cut && strcmp(text + length - cut, suffix) == 0)
        text[length - cut] = '\0';
}

static bool set_url(client *daemon, const char *server, api_error *error)
{
    const char *scheme = strstr(server, "://") ? "" : "http://";
    const int length = snprintf(daemon->url, sizeof daemon->url, "%s%s", scheme, server);
    const bool web =
        strncasecmp(daemon->url, "http://", 7) == 0 || strncasecmp(daemon->url, "https://", 8) == 0;
    if (!web || length >= (int)sizeof daemon->url || strpbrk(server, "?#@ "))
        return api_fail(error, API_BAD_OPTION,
                        "--server must be a URL such as http://127.0.0.1:8080, without a query "
                        "or a password");
    cut_suffix(daemon->url, "/");
    cut_suffix(daemon->url, CLIENT_API_ROOT);
    return true;
}

client *client_create(const client_options *options, api_error *error)
{
    client *daemon = calloc(1, sizeof *daemon);
    if (!daemon) {
        (void)api_no_memory(error);
        return NULL;
    }
    daemon->options = *options;
    if (set_url(daemon, options->server, error) && libcurl_load(&daemon->curl, error)) {
        daemon->handle = daemon->curl.easy_init();
        if (daemon->handle)
            return daemon;
        api_describe(error, API_SYSTEM, "libcurl did not start");
    }
    free(daemon);
    return NULL;
}

void client_destroy(client *daemon)
{
    if (!daemon)
        return;
    daemon->curl.easy_cleanup(daemon->handle);
    json_decref(daemon->answer);
    free(daemon);
}

const char *client_url(const client *daemon)
{
    return daemon->url;
}

const json_t *client_problem(const client *daemon)
{
    return daemon->answer;
}

/* ---- One try ---- */

static bool is_good(long status)
{
    return status >= 200 && status < 300;
}

static size_t receive(const char *data, size_t size, size_t count, void *context)
{
    attempt *try = context;
    try->daemon->curl.easy_getinfo(try->daemon->handle, CURLINFO_RESPONSE_CODE, &try->status);
    FILE *out = try->call->download && is_good(try->status) ? try->call->download : try->text;
    const size_t written = fwrite(data, size, count, out);
    if (written < count)
        try->write_errno = errno;
    return written;
}

/* libcurl goes back in a body when a kept connection turns out to be dead. */
static int seek_body(void *body, curl_off_t offset, int origin)
{
    return fseeko(body, offset, origin) == 0 ? CURL_SEEKFUNC_OK : CURL_SEEKFUNC_FAIL;
}

/* A header whose value is NULL is left out. */
static bool add_header(const libcurl *curl, struct curl_slist **headers, const char *start,
                       const char *value)
{
    char *line = NULL;
    if (!value)
        return true;
    if (asprintf(&line, "%s%s", start, value) < 0)
        return false;
    struct curl_slist *longer = curl->slist_append(*headers, line);
    free(line);
    if (longer)
        *headers = longer;
    return longer != NULL;
}

#define SET(option, value) daemon->curl.easy_setopt(daemon->handle, CURLOPT_##option, value)

static void set_body(client *daemon, FILE *body)
{
    fseeko(body, 0, SEEK_END);
    SET(POST, 1L);
    SET(POSTFIELDSIZE_LARGE, (curl_off_t)ftello(body));
    SET(READDATA, body);
    SET(SEEKFUNCTION, seek_body);
    SET(SEEKDATA, body);
    rewind(body);
}

static CURLcode transfer(client *daemon, attempt *try, const struct curl_slist *headers)
{
    char url[URL_SIZE];
    snprintf(url, sizeof url, "%s" CLIENT_API_ROOT "%s", daemon->url, try->call->path);
    daemon->curl.easy_reset(daemon->handle);
    SET(URL, url);
    SET(HTTPHEADER, headers);
    SET(USERAGENT, "gemflow/" GF_VERSION);
    SET(ACCEPT_ENCODING, "gzip");
    SET(CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    SET(LOW_SPEED_LIMIT, 1L);
    SET(LOW_SPEED_TIME, (long)SILENT_SECONDS);
    SET(ERRORBUFFER, try->reason);
    SET(WRITEFUNCTION, receive);
    SET(WRITEDATA, try);
    if (daemon->options.authorities) {
        SET(CAINFO, daemon->options.authorities);
        SET(CAPATH, (const char *)NULL);
    }
    if (try->call->body)
        set_body(daemon, try->call->body);
    const CURLcode code = daemon->curl.easy_perform(daemon->handle);
    daemon->curl.easy_getinfo(daemon->handle, CURLINFO_RESPONSE_CODE, &try->status);
    SET(ERRORBUFFER, (char *)NULL);
    return code;
}

static void try_once(client *daemon, const client_call *call, attempt *try)
{
    char *text = NULL;
    size_t size = 0;
    struct curl_slist *headers = NULL;
    const libcurl *curl = &daemon->curl;
    *try = (attempt){daemon, call, open_memstream(&text, &size), .code = CURLE_OUT_OF_MEMORY};
    if (try->text && add_header(curl, &headers, "Authorization: Bearer ", daemon->options.token) &&
        add_header(curl, &headers, "Idempotency-Key: ", call->key) &&
        add_header(curl, &headers, "Content-Type: ", "application/octet-stream"))
        try->code = transfer(daemon, try, headers);
    curl->slist_free_all(headers);
    if (try->text)
        fclose(try->text);
    json_decref(daemon->answer);
    daemon->answer = text ? json_loadb(text, size, 0, NULL) : NULL;
    free(text);
    daemon->reached |= try->status != 0;
}

/* ---- What became of it ---- */

static bool may_pass(const attempt *try)
{
    switch (try->code) {
    case CURLE_OK: /* a full queue; or a daemon that is stopping, or down behind its proxy */
        return try->status == 429 || (try->status >= 502 && try->status <= 504);
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM:
        return true;
    default:
        return false;
    }
}

static void describe_failure(const client *daemon, const attempt *try, api_error *error)
{
    const char *detail = json_string_value(json_object_get(daemon->answer, "detail"));
    if (try->write_errno)
        api_describe(error, API_SYSTEM, "cannot keep the answer to %s: %s", try->call->path,
                     strerror(try->write_errno));
    else if (try->code != CURLE_OK)
        api_describe(error, API_SYSTEM, "cannot reach %s: %s", daemon->url,
                     try->reason[0] ? try->reason : daemon->curl.easy_strerror(try->code));
    else if (try->status == 401)
        api_describe(error, API_SYSTEM, "%s answered 401: %s", daemon->url,
                     daemon->options.token ? "the token is wrong"
                                           : "give its token by --token-file or GEMFLOW_TOKEN");
    else if (detail && (try->status == 400 || try->status == 413 || try->status == 422))
        api_describe(error, API_BAD_OPTION, "%s", detail);
    else
        api_describe(error, API_SYSTEM, "%s answered %ld%s%s", daemon->url, try->status,
                     detail ? ": " : "", detail ? detail : "");
}

bool client_perform(client *daemon, const client_call *call, api_error *error)
{
    double failing_since = NAN, pause = FIRST_PAUSE;
    for (;;) {
        if (call->download &&
            (fseeko(call->download, 0, SEEK_SET) != 0 || ftruncate(fileno(call->download), 0) != 0))
            return api_fail_errno(error, "keep the answer to", call->path);
        attempt try;
        try_once(daemon, call, &try);
        if (try.code == CURLE_OK && is_good(try.status))
            return true;
        describe_failure(daemon, &try, error);

        const bool first = isnan(failing_since);
        if (first)
            failing_since = machine_seconds();
        const double patience =
            daemon->reached ? daemon->options.patience : daemon->options.first_patience;
        if (!may_pass(&try) || machine_seconds() - failing_since >= patience)
            return false;
        if (first)
            fprintf(stderr, "%sgemflow: %s; trying again for %g s\n",
                    isatty(STDERR_FILENO) ? "\r\033[K" : "", error->message, patience);
        usleep((useconds_t)(1e6 * pause));
        pause = fmin(2 * pause, LONGEST_PAUSE);
    }
}

json_t *client_json(client *daemon, const client_call *call, api_error *error)
{
    if (!client_perform(daemon, call, error))
        return NULL;
    json_t *answer = daemon->answer;
    daemon->answer = NULL;
    if (json_is_object(answer))
        return answer;
    json_decref(answer);
    api_describe(error, API_SYSTEM, "%s is not a gemflow daemon: its answer is not JSON",
                 daemon->url);
    return NULL;
}
