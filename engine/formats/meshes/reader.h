/* What the readers of mesh files share: a cursor over text or bytes, and the draft they fill.
 *
 * The first failure sticks. After it every read gives 0 or nothing and moves nowhere, so a reader
 * need only test gf_reader_ok() in its loops and before it uses a value as an index. */
#ifndef GF_READER_H
#define GF_READER_H

#include "engine/mesh/draft.h"
#include "engine/text/scan.h"

typedef struct gf_reader {
    const char *start, *at, *end;
    int64_t line;     /* of `at`, from 1; 0 where a failure has no place in the file */
    bool binary;      /* the file has raw numbers, so places are given in bytes */
    bool swapped;     /* their byte order is not this machine's */
    gf_limits limits; /* on the mesh */
    gf_draft draft;
    double *z; /* [draft.vertices] */
    size_t z_room;
    gf_status status;
    gf_error *error;
} gf_reader;

static inline bool gf_reader_ok(const gf_reader *reader)
{
    return reader->status == GF_OK;
}

/* Fails with GF_BAD_INPUT, and puts the line or byte before the message. */
void gf_reader_fail(gf_reader *reader, const char *format, ...) GF_PRINTF(2);
/* Fails with GF_NO_MEMORY unless `fits`. Returns gf_reader_ok(). */
bool gf_reader_fits(gf_reader *reader, bool fits);

/* A word made fit for a message. */
typedef struct gf_shown {
    char text[48];
} gf_shown;

gf_shown gf_word_show(gf_span word);

/* The next run of characters between white space; empty at the end of the file. */
gf_span gf_read_word(gf_reader *reader);
gf_span gf_peek_word(const gf_reader *reader);
/* The rest of the line, trimmed. Moves to the start of the next. */
gf_span gf_read_line(gf_reader *reader);
bool gf_at_line_end(const gf_reader *reader);
/* Moves past `keyword`, if it begins one of the next few lines: a title may stand above it. */
bool gf_find_heading(gf_reader *reader, const char *keyword);
/* Fails with "expected WHAT, but found ...", or says that the file is cut off. */
void gf_reader_expected(gf_reader *reader, const char *what, gf_span found);
void gf_read_keyword(gf_reader *reader, const char *keyword);

/* `what` names the value for messages, as in "a node number". */
int64_t gf_read_integer(gf_reader *reader, const char *what);
double gf_read_real(gf_reader *reader, const char *what);

typedef struct gf_number_type {
    enum { GF_SIGNED, GF_UNSIGNED, GF_REAL } kind;
    size_t size; /* in bytes: 1, 2, 4 or 8 */
} gf_number_type;

bool gf_machine_is_big_endian(void);
/* A number stored at `bytes`. Whole numbers are exact up to 2^53. */
double gf_unpack_number(const void *bytes, gf_number_type type, bool swapped);
/* Moves past `size` bytes and returns them, or fails and returns NULL. */
const char *gf_read_bytes(gf_reader *reader, size_t size, const char *what);

/* One value: raw in a binary file, and else text. */
double gf_read_value(gf_reader *reader, gf_number_type type, const char *what);
int64_t gf_read_whole_value(gf_reader *reader, gf_number_type type, const char *what);

/* Returns `count`, if the rest of the file could hold so many `things` of `least_bytes` each. */
int gf_reader_count(gf_reader *reader, int64_t count, size_t least_bytes, const char *things);

/* Fails with GF_LIMIT if the mesh may not have so many cells. Returns gf_reader_ok(). */
bool gf_reader_allows(gf_reader *reader, size_t cells);

/* These add to the draft. A corner must be in range by the time that the reader returns. */
void gf_reader_vertex(gf_reader *reader, double x, double y, double z);
void gf_reader_corner(gf_reader *reader, int vertex);
void gf_reader_close_cell(gf_reader *reader, int64_t label);

#endif
