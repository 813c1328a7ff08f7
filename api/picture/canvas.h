/* A page that Cairo draws on, and its way into a file. Its units are pixels, or points in a PDF;
 * x runs right and y down. */
#ifndef API_PICTURE_CANVAS_H
#define API_PICTURE_CANVAS_H

#include "api/picture/libcairo.h"

#include <stdio.h>

typedef enum canvas_format { CANVAS_PNG, CANVAS_SVG, CANVAS_PDF } canvas_format;

typedef struct canvas {
    canvas_format format;
    cairo_surface_t *surface;
    cairo_t *cr;
    FILE *file, *labels; /* into the two buffers below */
    char *bytes, *label_bytes;
    size_t size, label_size;
} canvas;

/* A transparent page. Cairo must be loaded. Call canvas_close() whatever this returns. */
bool canvas_open(canvas *page, canvas_format format, int width, int height, api_error *error);
void canvas_close(canvas *page);

void canvas_use_ink(const canvas *page);

/* In ink, with its digits centred on `y`. `align` is 0 if `x` is its left end, 0.5, or 1. */
void canvas_text(const canvas *page, const char *text, double size, double x, double y,
                 double align);

/* Cairo keeps its first failure and then draws nothing, so this is the only check needed. */
bool canvas_write(canvas *page, FILE *out, api_error *error);

#endif
