#include "server/serve/access.h"

#include "server/common/log.h"
#include "server/http/core/query.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { SHORT_TOKEN = 16 };

/* "HOST:PORT" or "[IPV6]:PORT"; a port alone is on loopback. */
static bool resolve(const char *text, serve_access *access)
{
    const char *colon = strrchr(text, ':'), *port = colon ? colon + 1 : text;
    int length = colon ? (int)(colon - text) : 0;
    int bracketed = length >= 2 && text[0] == '[' && text[length - 1] == ']';
    if (query_digits(port) < 0 || query_digits(port) > UINT16_MAX || (colon && !length))
        return serve_complain("--listen takes HOST:PORT with a port from 0 to 65535, got \"%s\"",
                              text);
    if (colon)
        snprintf(access->host, sizeof access->host, "%.*s", length - 2 * bracketed,
                 text + bracketed);
    else
        snprintf(access->host, sizeof access->host, "127.0.0.1");

    struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(access->host, port, &hints, &found);
    if (failure)
        return serve_complain("--listen: cannot resolve \"%s\": %s", access->host,
                              gai_strerror(failure));
    /* Where a name has both kinds of address, more clients try IPv4. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *other = found->ai_next; other; other = other->ai_next)
        if (chosen->ai_family != AF_INET && other->ai_family == AF_INET)
            chosen = other;
    memcpy(&access->address, chosen->ai_addr, chosen->ai_addrlen);
    access->address_size = chosen->ai_addrlen;
    freeaddrinfo(found);
    return true;
}

static bool is_loopback(const struct sockaddr_storage *address)
{
    if (address->ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static bool read_token(const char *path, char token[TOKEN_SIZE])
{
    api_error error;
    if (!token_read(path, token, &error))
        return serve_complain("%s", error.message);
    if (strlen(token) < SHORT_TOKEN)
        log_line(LOG_LEVEL_WARNING, "the token is short enough to be guessed; make one with: "
                                    "head -c 24 /dev/urandom | base64");
    return true;
}

/* To the form in which browsers send it as Origin. */
static bool read_public_url(const char *url, char origin[SERVE_HOST_SIZE])
{
    bool secure = strncmp(url, "https://", 8) == 0;
    size_t start = secure ? 8 : 7;
    size_t end =
        secure || strncmp(url, "http://", 7) == 0 ? start + strcspn(url + start, "/?#@") : 0;
    if (end <= start || end >= SERVE_HOST_SIZE || (url[end] && strcmp(url + end, "/") != 0))
        return serve_complain("--public-url takes a URL without a path, such as "
                              "https://gemflow.example.org, got \"%s\"",
                              url);
    snprintf(origin, SERVE_HOST_SIZE, "%.*s", (int)end, url);
    char *port = strrchr(origin, ':');
    if (port && strcmp(port, secure ? ":443" : ":80") == 0)
        *port = '\0';
    return true;
}

bool serve_access_prepare(serve_options *options, serve_access *access)
{
    if (!resolve(options->listen, access))
        return false;
    if (options->token_file) {
        if (!read_token(options->token_file, access->token))
            return false;
        options->http.token = access->token;
    } else if (!is_loopback(&access->address)) {
        return serve_complain("%s is not a loopback address: listening there needs --token-file",
                              access->host);
    }
    if (options->http.public_url) {
        if (!read_public_url(options->http.public_url, access->public_url))
            return false;
        options->http.public_url = access->public_url;
    }
    return true;
}

static int port_of(const struct sockaddr_storage *address)
{
    return ntohs(address->ss_family == AF_INET6 ? ((const struct sockaddr_in6 *)address)->sin6_port
                                                : ((const struct sockaddr_in *)address)->sin_port);
}

int serve_access_listen(const serve_access *access, int *port)
{
    struct sockaddr_storage address = access->address;
    socklen_t size = access->address_size;
    int on = 1;
    int listener = socket(address.ss_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(listener, (struct sockaddr *)&address, size) == 0 &&
        listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)&address, &size) == 0) {
        *port = port_of(&address);
        return listener;
    }
    serve_complain("cannot listen on %s, port %d: %s; choose another with --listen", access->host,
                   port_of(&address), strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}
