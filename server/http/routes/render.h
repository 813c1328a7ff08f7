/* Jobs and studies as one line of JSON. Stored JSON is copied as it is, which keeps status calls
 * and long lists cheap. */
#ifndef HTTP_RENDER_H
#define HTTP_RENDER_H

#include "db/db.h"

#include <stdio.h>

/* Visitors whose context is a FILE. They return true. */
db_job_visitor render_job;
db_job_visitor render_member; /* a job as its study lists it */
db_study_visitor render_study;

/* The same as render_study() but for the closing brace. */
void render_study_open(FILE *out, const db_study *study);

#endif
