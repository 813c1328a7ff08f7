/* Studies (docs/studies.md): from one document to the requests of its members. */
#ifndef API_STUDY_H
#define API_STUDY_H

#include "api/request.h"

#define STUDY_KIND_VARY "vary"
#define STUDY_KIND_REFINE "refine"

/* Borrows from its document. */
typedef struct study {
    const char *name, *kind;
    size_t count; /* of members */
    const json_t *base;
    json_t *axes; /* of `vary`: the array of values for each pointer; else NULL */
} study;

/* Checks all but the members' requests, and appends {"pointer", "detail"} to `errors` for each
 * fault. `max_members` is 0 for no limit. Call study_clear() whatever it returns. */
bool study_parse(const json_t *document, size_t max_members, study *plan, json_t *errors);
void study_clear(study *plan);

/* The `tolerance` of a document that has passed study_parse(), or its default. */
double study_tolerance(const json_t *document);

/* A new {pointer: value} with what sets member `index` apart; NULL without memory. */
json_t *study_values(const study *plan, size_t index);

/* The base with `values` put in, as a new document that shares the rest. If a pointer leads
 * nowhere it is NULL, and an error is appended. */
json_t *study_apply(const study *plan, const json_t *values, json_t *errors);

/* Appends the `faults` of member `index` to `errors`, pointing into the study's document. One that
 * an earlier member had too is left out. */
void study_blame(const study *plan, size_t index, const json_t *faults, json_t *errors);

enum { STUDY_NAME_SIZE = 256 };

/* Such as "Five-spot (mobility_ratio = 10, seed = 3)". */
void study_member_name(const study *plan, size_t index, const json_t *values,
                       char name[STUDY_NAME_SIZE]);

#endif
