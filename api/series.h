/* A job's curves, gathered from its step events. It takes 8 bytes a value. */
#ifndef API_SERIES_H
#define API_SERIES_H

#include "api/error.h"

#include <jansson.h>
#include <stdio.h>

typedef struct series series;

/* An empty one, or NULL without memory. */
series *series_create(void);
void series_destroy(series *curves);

/* Appends a step event as a row. The first one decides which curves there are. */
bool series_add(series *curves, const json_t *step, api_error *error);

/* Nested as in the events: {"time": [], ..., "wells": {NAME: {"rate": [], ...}}}. */
bool series_write_json(FILE *out, const series *curves, api_error *error);

/* A column a curve: time,...,wells.NAME.rate,... */
bool series_write_csv(FILE *out, const series *curves, api_error *error);

/* ---- Shapes: objects that nest as a series does, with anything else in the place of a curve ----
 */

/* A new shape of the curves that every case has, or NULL; and a way to add those of a step event.
 */
json_t *series_shape(void);
bool series_widen(json_t *shape, const json_t *step);

/* Reads a step's value of each curve into `row`, unless that is NULL. Returns how many there are.
 */
size_t series_read_row(json_t *shape, const json_t *step, double *row);

/* Writes a shape's members as JSON, with what `write` gives for each curve. These are numbered from
 * `curve`, and it returns the next number. */
typedef void series_curve_writer(FILE *out, const void *context, size_t curve);
size_t series_write_members(FILE *out, json_t *shape, series_curve_writer *write,
                            const void *context, size_t curve);

#endif
