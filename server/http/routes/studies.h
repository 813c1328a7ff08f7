/* Studies: their life, their events and their statistics. */
#ifndef HTTP_STUDIES_H
#define HTTP_STUDIES_H

#include "server/http/core/route.h"

route_handler studies_submit, studies_list, studies_get, studies_request, studies_cancel,
    studies_delete, studies_stream;

#endif
