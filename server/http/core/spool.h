/* The bytes of a body or an answer: in memory while they are few, then in a file without a name.
 *
 * An answer is written whole before it is sent. So a failure on the way still gets its own status,
 * and a slow reader holds on to a file only. */
#ifndef HTTP_SPOOL_H
#define HTTP_SPOOL_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

typedef struct spool spool;

/* Asked after every few megabytes. If it says no, writes fail with ECANCELED. */
typedef bool spool_wanted(const void *context);

/* `folder`, which is borrowed, takes the file. `wanted` may be NULL. */
spool *spool_create(const char *folder, spool_wanted *wanted, const void *context);
void spool_destroy(spool *bytes);

/* Borrowed. It can be written and positioned. */
FILE *spool_stream(spool *bytes);

/* Flushes the stream. Returns 0, or the errno of the first write that failed. */
int spool_finish(spool *bytes);

/* These three are for a finished spool. */
size_t spool_size(const spool *bytes);
ssize_t spool_read(const spool *bytes, size_t offset, char *buffer, size_t size);

/* All of it in one piece, valid until spool_destroy(); NULL without memory. */
const char *spool_map(spool *bytes);

#endif
