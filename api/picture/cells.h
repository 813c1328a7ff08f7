/* Polygons coloured by their values, with no seams between them. */
#ifndef API_PICTURE_CELLS_H
#define API_PICTURE_CELLS_H

#include "api/picture/canvas.h"
#include "api/picture/ticks.h"
#include "engine/gemflow.h"

#include <stdint.h>

typedef struct cell_painter cell_painter;

/* Any cells, such as those of one layer or section, and the view of them. */
typedef struct cell_field {
    size_t count;
    const gf_point *vertices;
    axis x, y;   /* the window; what lies outside is cut off */
    axis colour; /* values beyond it take the colour of its end */
    /* Calls cells_add() for each cell. It may be asked more than once. */
    bool (*list)(void *context, cell_painter *painter, api_error *error);
    void *context;
} cell_field;

/* `corners` are numbers of vertices, anticlockwise. */
void cells_add(cell_painter *painter, const uint32_t *corners, size_t count, double value);

/* The window fills `width` by `height` from the page's current origin. */
bool cells_draw(const canvas *page, const cell_field *field, double width, double height,
                api_error *error);

/* The colours, from the lowest at the bottom to the highest at the top. */
void cells_draw_scale(const canvas *page, double left, double width, double height);

#endif
