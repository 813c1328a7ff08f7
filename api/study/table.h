/* The members of a study as a table: a row a member, a column for each number of the summaries. */
#ifndef API_STUDY_TABLE_H
#define API_STUDY_TABLE_H

#include "api/error.h"

#include <jansson.h>
#include <stdio.h>

typedef struct study_table study_table;

/* NULL without memory. */
study_table *study_table_create(size_t members);
void study_table_destroy(study_table *table);

/* `values` and `summary` are JSON; `summary` and `error` may be NULL. */
typedef struct study_row {
    const char *id, *name, *status, *values, *summary, *error;
} study_row;

/* Copies the next member's row. False without memory. */
bool study_table_add(study_table *table, const study_row *row);

/* A new array of the varied pointers, or NULL without memory; and so below. */
json_t *study_table_parameters(const study_table *table);

/* By summary key. With a `tolerance` above 0 the rows are levels, and get a verdict. */
json_t *study_table_statistics(const study_table *table, double tolerance);

/* {"warnings", "warning_codes"}: each code that a member has, once, in the order of appearance. Its
 * sentence says how many members have it, and quotes the first. */
json_t *study_table_warnings(const study_table *table);

void study_table_write_csv(FILE *out, const study_table *table);

/* A suite for each member. */
bool study_table_write_junit(FILE *out, const study_table *table, api_error *error);

#endif
