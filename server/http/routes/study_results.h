/* What a study has found so far. */
#ifndef HTTP_STUDY_RESULTS_H
#define HTTP_STUDY_RESULTS_H

#include "server/http/core/reply.h"
#include "server/http/core/route.h"

/* The study with its members and statistics. */
reply_writer study_results_write;

route_handler study_results_runs, study_results_junit;

#endif
