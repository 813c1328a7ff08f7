/* Users' text inside other formats, where it must stay text; and the end of any output. */
#ifndef API_TEXT_H
#define API_TEXT_H

#include "api/error.h"

#include <stdio.h>

/* One CSV field, quoted where needed. An apostrophe goes before a start that a spreadsheet would
 * take for a formula. */
void text_write_csv(FILE *out, const char *text);

/* A number at full precision. In place of NaN or an infinity: `absent`. */
void text_write_number(FILE *out, double value, const char *absent);

/* XML content or an attribute's value. Characters that XML cannot hold become U+FFFD. */
void text_write_xml(FILE *out, const char *text);

/* A JSON string, with its quotes. */
void text_write_json(FILE *out, const char *text);

/* Flushes `out`, and fails if any write to it did. */
bool text_finish(FILE *out, api_error *error);

#endif
