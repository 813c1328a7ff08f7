#include "server/common/embed.h"

#include <string.h>

const embed_file *embed_find(const char *path)
{
    size_t count;
    const embed_file *first = embed_list(path, &count);
    return count > 0 && strcmp(first->path, path) == 0 ? first : NULL;
}

const embed_file *embed_list(const char *prefix, size_t *count)
{
    const size_t length = strlen(prefix);
    size_t first = 0;
    while (first < embed_file_count && strncmp(embed_files[first].path, prefix, length) != 0)
        first++;
    size_t end = first;
    while (end < embed_file_count && strncmp(embed_files[end].path, prefix, length) == 0)
        end++;
    *count = end - first;
    return embed_files + first;
}
