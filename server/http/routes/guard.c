/* The cookie is "EXPIRY.MAC": seconds since 1970, and their HMAC-SHA-256 under the token. So it
 * does not reveal the token, outlives a restart, and is void once the token is changed. */
#include "server/http/routes/guard.h"

#include "server/http/core/body.h"
#include "server/http/core/problem.h"
#include "server/http/core/reply.h"

#include <arpa/inet.h>
#include <nettle/base16.h>
#include <nettle/hmac.h>
#include <nettle/memops.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define COOKIE_NAME "gemflow_session"

enum { SESSION_SECONDS = 30 * 24 * 3600, COOKIE_SIZE = 96 };

/* ---- Host and Origin ---- */

static const char *after_prefix(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    return text && strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

/* Any port will do: a tunnel changes it, and it is the name that DNS rebinding forges. */
static bool is_loopback(const char *host)
{
    bool bracketed = *host == '[';
    size_t length = strcspn(host, bracketed ? "]" : ":");
    const char *port = host + length + (bracketed && host[length]);
    char name[INET6_ADDRSTRLEN];
    if (length >= sizeof name || (*port && *port != ':') ||
        (*port && port[1 + strspn(port + 1, "0123456789")]))
        return false;
    snprintf(name, sizeof name, "%.*s", (int)length - bracketed, host + bracketed);
    struct in6_addr six;
    struct in_addr four;
    if (bracketed)
        return inet_pton(AF_INET6, name, &six) == 1 && IN6_IS_ADDR_LOOPBACK(&six);
    if (inet_pton(AF_INET, name, &four) == 1)
        return ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET;
    return strcasecmp(name, "localhost") == 0;
}

/* Browsers leave a default port out of Origin; a proxy may put it into Host. */
static bool origin_has_host(const char *origin, const char *host)
{
    const char *secure = after_prefix(origin, "https://");
    const char *authority = secure ? secure : after_prefix(origin, "http://");
    const char *rest = authority ? after_prefix(host, authority) : NULL;
    return rest && (!*rest || strcmp(rest, secure ? ":443" : ":80") == 0);
}

static bool came_through_tls(const exchange *call)
{
    return after_prefix(exchange_header(call, "X-Forwarded-Proto"), "https");
}

static bool is_own_origin(const exchange *call, const char *origin, const char *host)
{
    const char *public_url = call->server->options.public_url;
    if (public_url && strcasecmp(origin, public_url) == 0)
        return true;
    return origin_has_host(origin, host) &&
           (!came_through_tls(call) || after_prefix(origin, "https://"));
}

bool guard_site(exchange *call)
{
    const http_options *options = &call->server->options;
    const char *host = exchange_host(call);
    const char *origin = exchange_header(call, "Origin");
    if (!options->token && host && !is_loopback(host) &&
        !origin_has_host(options->public_url, host))
        return problem(call, MHD_HTTP_FORBIDDEN,
                       "the Host \"%.200s\" is not a loopback name; to be reached under another "
                       "name the daemon needs --token-file",
                       host);
    if (origin && !is_own_origin(call, origin, host))
        return problem(call, MHD_HTTP_FORBIDDEN,
                       "the Origin \"%.200s\" is another site; behind a proxy, pass the Host "
                       "header on or give --public-url",
                       origin);
    return true;
}

/* ---- Token and cookie ---- */

static void sign(const char *token, const char *text, uint8_t mac[SHA256_DIGEST_SIZE])
{
    struct hmac_sha256_ctx context;
    hmac_sha256_set_key(&context, strlen(token), (const uint8_t *)token);
    hmac_sha256_update(&context, strlen(text), (const uint8_t *)text);
    hmac_sha256_digest(&context, SHA256_DIGEST_SIZE, mac);
}

/* Compares digests, so that the time taken tells nothing of either content or length. */
static bool same_secret(const char *secret, const char *offered)
{
    uint8_t expected[SHA256_DIGEST_SIZE], found[SHA256_DIGEST_SIZE];
    sign(secret, secret, expected);
    sign(secret, offered, found);
    return memeql_sec(expected, found, sizeof expected);
}

static void make_cookie(const char *token, long long expiry, char cookie[COOKIE_SIZE])
{
    uint8_t mac[SHA256_DIGEST_SIZE];
    memset(cookie, 0, COOKIE_SIZE);
    int length = snprintf(cookie, COOKIE_SIZE, "%lld.", expiry);
    sign(token, cookie, mac);
    base16_encode_update(cookie + length, sizeof mac, mac);
}

static bool has_session(const exchange *call, const char *token)
{
    const char *cookie =
        MHD_lookup_connection_value(call->connection, MHD_COOKIE_KIND, COOKIE_NAME);
    if (!cookie)
        return false;
    char expected[COOKIE_SIZE];
    long long expiry = strtoll(cookie, NULL, 10);
    make_cookie(token, expiry, expected);
    return same_secret(expected, cookie) && expiry > time(NULL);
}

static bool refuse(exchange *call, const char *detail)
{
    problem(call, MHD_HTTP_UNAUTHORIZED, "%s", detail);
    response_header(call, "WWW-Authenticate", "Bearer realm=\"gemflow\"");
    return false;
}

bool guard_is_authorized(const exchange *call)
{
    const char *token = call->server->options.token;
    const char *bearer = after_prefix(exchange_header(call, "Authorization"), "Bearer ");
    if (!token)
        return true;
    return bearer ? same_secret(token, bearer + strspn(bearer, " ")) : has_session(call, token);
}

bool guard_credentials(exchange *call)
{
    return guard_is_authorized(call) ||
           refuse(call, "the token is missing or wrong: send \"Authorization: Bearer TOKEN\", or "
                        "sign in on the page");
}

static void set_cookie(exchange *call, const char *value, int seconds)
{
    bool secure =
        came_through_tls(call) || after_prefix(exchange_header(call, "Origin"), "https://");
    response_header(call, "Set-Cookie",
                    COOKIE_NAME "=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Strict%s", value,
                    seconds, secure ? "; Secure" : "");
}

static void sign_in(exchange *call, const json_t *document, void *context)
{
    (void)context;
    const char *token = call->server->options.token;
    const char *offered = json_string_value(json_object_get(document, "token"));
    if (!offered) {
        json_t *errors = json_array();
        request_add_error(errors, "/token", "must be a string");
        problem_invalid(call, errors);
    } else if (!token) {
        reply_empty(call, MHD_HTTP_NO_CONTENT);
    } else if (!same_secret(token, offered)) {
        refuse(call, "the token is wrong");
    } else {
        char cookie[COOKIE_SIZE];
        make_cookie(token, (long long)time(NULL) + SESSION_SECONDS, cookie);
        reply_empty(call, MHD_HTTP_NO_CONTENT);
        set_cookie(call, cookie, SESSION_SECONDS);
    }
}

void guard_sign_in(exchange *call)
{
    body_use_json(call, sign_in, NULL);
}

void guard_sign_out(exchange *call)
{
    reply_empty(call, MHD_HTTP_NO_CONTENT);
    set_cookie(call, "", 0);
}
