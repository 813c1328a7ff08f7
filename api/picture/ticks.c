#include "api/picture/ticks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

double axis_share(axis scale, double value)
{
    return scale.logarithmic ? log(value / scale.low) / log(scale.high / scale.low)
                             : (value - scale.low) / (scale.high - scale.low);
}

/* 1, 2 or 5 times a power of ten, and at least `least`. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double factor = least / power * (1 - 1e-9);
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

/* Writes 1e6 for printf's 1e+06. */
static void write_label(char *label, size_t size, double value, int digits)
{
    snprintf(label, size, "%.*g", digits, value);
    char *exponent = strchr(label, 'e');
    if (exponent)
        snprintf(exponent, size - (size_t)(exponent - label), "e%ld",
                 strtol(exponent + 1, NULL, 10));
}

ticks axis_ticks(axis scale, int intervals)
{
    /* An end that misses a round value by rounding error still gets its tick. */
    const double slack = 1e-3;
    const double low = scale.logarithmic ? log10(scale.low) : scale.low;
    const double high = scale.logarithmic ? log10(scale.high) : scale.high;
    const double least = (high - low) / (intervals > 1 ? intervals : 1);
    const double step = scale.logarithmic ? ceil(least) : round_step(least);
    const double spread = log10(fmax(fabs(low), fabs(high)) / step);
    const int digits = (int)fmin(fmax(ceil(spread) + 1, 6), 15);
    const double first = ceil(low / step - slack);
    ticks marks = {0};
    for (; marks.count < MOST_TICKS && first + marks.count <= high / step + slack; marks.count++) {
        const double place = (first + marks.count) * step;
        const double value = scale.logarithmic ? pow(10, place) : place;
        marks.share[marks.count] = axis_share(scale, value);
        write_label(marks.label[marks.count], sizeof marks.label[0], value, digits);
    }
    return marks;
}
