/* The words of an Eclipse (GRDECL) file. */
#ifndef GF_GRDECL_LEXER_H
#define GF_GRDECL_LEXER_H

#include "engine/text/scan.h"

typedef struct gf_grdecl_cursor {
    const char *at;
    int line;
    bool commas_join; /* a comma is a decimal mark, not a separator */
    bool cmg;         /* "**" starts a comment, and a slash divides */
    int crowded_line; /* the first on which more was read after a slash, or 0 */
} gf_grdecl_cursor;

typedef enum gf_grdecl_kind {
    GF_GRDECL_END,
    GF_GRDECL_SLASH,
    GF_GRDECL_WORD,   /* starts with a letter */
    GF_GRDECL_QUOTED, /* its text is what the quotes hold */
    GF_GRDECL_VALUE   /* anything else. In n*v its text is v, which is empty for a default */
} gf_grdecl_kind;

typedef struct gf_grdecl_token {
    gf_grdecl_kind kind;
    gf_span text;
    size_t repeat; /* n, else 1 */
    int line;
} gf_grdecl_token;

/* Skips comments: from "--" or "#", and what follows a slash unless it is more records. */
gf_grdecl_token gf_grdecl_next(gf_grdecl_cursor *cursor);
gf_grdecl_token gf_grdecl_peek(gf_grdecl_cursor cursor);

#endif
