/* Jobs: their life and their events. */
#ifndef HTTP_JOBS_H
#define HTTP_JOBS_H

#include "server/http/core/route.h"

route_handler jobs_submit, jobs_list, jobs_get, jobs_request, jobs_cancel, jobs_delete, jobs_stream;

#endif
