/* GET /metrics, in the text format of Prometheus. */
#ifndef HTTP_METRICS_H
#define HTTP_METRICS_H

#include "server/http/core/route.h"

route_handler metrics_get;

#endif
