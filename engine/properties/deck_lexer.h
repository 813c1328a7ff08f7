/* The words of an Eclipse (GRDECL) file. */
#ifndef GF_DECK_LEXER_H
#define GF_DECK_LEXER_H

#include "engine/text/scan.h"

typedef struct gf_deck_cursor {
    const char *at;
    int line;
    bool commas_join; /* a comma is a decimal mark, not a separator */
    bool cmg;         /* "**" starts a comment, and a slash divides */
    int crowded_line; /* the first on which more was read after a slash, or 0 */
} gf_deck_cursor;

typedef enum gf_deck_kind {
    GF_DECK_END,
    GF_DECK_SLASH,
    GF_DECK_WORD,   /* starts with a letter */
    GF_DECK_QUOTED, /* its text is what the quotes hold */
    GF_DECK_VALUE   /* anything else. In n*v its text is v, which is empty for a default */
} gf_deck_kind;

typedef struct gf_deck_token {
    gf_deck_kind kind;
    gf_span text;
    size_t repeat; /* n, else 1 */
    int line;
} gf_deck_token;

/* Skips comments: from "--" or "#", and what follows a slash unless it is more records. */
gf_deck_token gf_deck_next(gf_deck_cursor *cursor);
gf_deck_token gf_deck_peek(gf_deck_cursor cursor);

#endif
