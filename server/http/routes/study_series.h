/* GET /studies/{id}/series: the statistics of the members' curves. */
#ifndef HTTP_STUDY_SERIES_H
#define HTTP_STUDY_SERIES_H

#include "server/http/core/route.h"

route_handler study_series_get;

#endif
