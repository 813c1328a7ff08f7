/* Pieces of decoded text: spaces, words and numbers as people write them. */
#ifndef GF_SCAN_H
#define GF_SCAN_H

#include <stdbool.h>
#include <stddef.h>

/* Part of a NUL-terminated UTF-8 text; or of any bytes, if it is only compared. */
typedef struct gf_span {
    const char *at;
    size_t length;
} gf_span;

/* For "%.*s" in a message. */
#define GF_SHOWN(span) gf_shown_length(span), (span).at

gf_span gf_span_of(const char *text);
gf_span gf_span_trim(gf_span span);
bool gf_span_is_ascii(gf_span span);

/* These ignore the case of ASCII letters. `list` is words with a space between them. */
bool gf_span_same(gf_span a, gf_span b);
bool gf_span_is(gf_span span, const char *word);
bool gf_span_in(gf_span span, const char *list);

/* Adds a name to the list "a, b, c" in `list`, which ends in "..." once it is full. */
void gf_list_name(char *list, size_t size, gf_span name);

/* The bytes of the space at `text`, no-break and thin ones included; 0 if there is none. */
size_t gf_space_length(const char *text);

/* The bytes of the unsigned decimal number at `text`, with an E or D exponent; 0 if none. */
size_t gf_number_length(const char *text);

/* Reads a span that is one number and nothing else. `decimal` is '.' or ','. Fortran's exponents
 * (1.0D-3, 1.0-100) and a typographic minus are understood. Overflow gives an infinity. */
bool gf_span_number(gf_span span, char decimal, double *value);

/* How much of a span a message should quote, for "%.*s": whole characters, 40 bytes at most. */
int gf_shown_length(gf_span span);

#endif
