/* Lines of UTF-8 text, in any script that the installed fonts cover. Safe from any thread. `size`
 * is the font's, in pixels. */
#ifndef API_PICTURE_FONT_H
#define API_PICTURE_FONT_H

#include "api/picture/libcairo.h"

#define FONT_FAMILY "DejaVu Sans, sans-serif"

/* Loads Cairo too. It must have succeeded before the others are called. */
bool font_load(api_error *error);

double font_width(const char *text, double size);

/* From the left end of the baseline. */
void font_draw(cairo_t *cr, const char *text, double size, double x, double y);

#endif
