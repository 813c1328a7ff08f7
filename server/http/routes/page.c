#include "server/http/routes/page.h"

#include "server/common/embed.h"
#include "server/http/core/reply.h"

#include <string.h>
#include <zlib.h>

static const char *const media_types[][2] = {
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static const embed_file *find_file(const char *path)
{
    char name[256];
    snprintf(name, sizeof name, "web%s", strcmp(path, "/") == 0 ? "/index.html" : path);
    return embed_find(name);
}

static const char *media_type(const embed_file *file)
{
    const char *extension = strrchr(file->path, '.');
    for (size_t k = 0; extension && k < API_COUNT(media_types); k++)
        if (strcmp(extension, media_types[k][0]) == 0)
            return media_types[k][1];
    return MEDIA_BINARY;
}

bool page_exists(const char *path)
{
    return find_file(path) != NULL;
}

void page_get(exchange *call)
{
    const embed_file *file = find_file(call->path);
    const char *cached = exchange_header(call, "If-None-Match");
    char tag[48];
    snprintf(tag, sizeof tag, "\"%zx-%lx\"", file->size,
             crc32_z(0, (const Bytef *)file->data, file->size));
    if (cached && strstr(cached, tag))
        reply_empty(call, MHD_HTTP_NOT_MODIFIED);
    else if (!reply_bytes(call, media_type(file), file->data, file->size))
        return;
    response_header(call, "ETag", "W/%s", tag);
    response_header(call, "Cache-Control", "no-cache");
}
