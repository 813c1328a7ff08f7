/* Files compiled into the program: the page, the SQL migrations, the API description and the
 * examples. Debian's Chart.js is among them, as "web/chart.js". */
#ifndef SERVER_EMBED_H
#define SERVER_EMBED_H

#include <stddef.h>

typedef struct embed_file {
    const char *path; /* from the root of the source tree, such as "web/index.html" */
    const char *data; /* followed by a NUL that `size` does not count */
    size_t size;
} embed_file;

/* Written by embed.sh, in strcmp() order of their paths. */
extern const embed_file embed_files[];
extern const size_t embed_file_count;

/* NULL if there is no such file. */
const embed_file *embed_find(const char *path);

/* The `*count` consecutive files whose paths start with `prefix`, such as "db/migrations/". */
const embed_file *embed_list(const char *prefix, size_t *count);

#endif
