/* Jobs as a JUnit report, for CI. */
#ifndef API_JUNIT_H
#define API_JUNIT_H

#include "api/error.h"

#include <jansson.h>
#include <stdio.h>

typedef struct junit_run {
    const char *name;
    const json_t *summary; /* its `checks`, `warnings`, `warning_codes` and `seconds` are used */
    const char *failure;   /* why it has no summary; may be NULL */
} junit_run;

/* A suite for each run, with one test case for the run and one for each of its checks. A run
 * without a summary is in error. */
bool junit_write(FILE *out, const junit_run *runs, size_t count, api_error *error);

#endif
