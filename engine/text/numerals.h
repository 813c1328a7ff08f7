/* Numbers as spreadsheets show them, and which decimal mark a set of them uses. */
#ifndef GF_NUMERALS_H
#define GF_NUMERALS_H

#include "engine/text/scan.h"

/* As gf_span_number(), and also with a percent sign, or with thousands set off by the other mark,
 * a space or an apostrophe: 1,234.5 or 1.234,5 or 1 234,5. */
bool gf_numeral_value(gf_span span, char decimal, double *value);

/* Whether it is a number with either decimal mark. */
bool gf_is_numeral(gf_span span);

/* What the numbers seen so far say of their decimal mark. Empty when zeroed. */
typedef struct gf_marks {
    size_t points, commas; /* how many can be read with that mark only */
    gf_span doubtful;      /* the first that has two meanings, such as 1,234; else empty */
    char doubtful_mark;
    int doubtful_line;
} gf_marks;

void gf_marks_add(gf_marks *marks, gf_span span, int line);

/* '.' or ',' if the numbers settle it, or if it makes no difference; else 0. */
char gf_marks_decimal(const gf_marks *marks);

#endif
