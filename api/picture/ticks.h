/* Round values along an axis or a colour bar, with their labels. */
#ifndef API_PICTURE_TICKS_H
#define API_PICTURE_TICKS_H

#include <stdbool.h>

typedef struct axis {
    double low, high; /* low < high */
    bool logarithmic;
} axis;

/* Where `value` lies: 0 at the low end, 1 at the high end. */
double axis_share(axis scale, double value);

enum { MOST_TICKS = 12 };

typedef struct ticks {
    int count;
    double share[MOST_TICKS];
    char label[MOST_TICKS][32];
} ticks;

/* With at most `intervals` steps between them. */
ticks axis_ticks(axis scale, int intervals);

#endif
