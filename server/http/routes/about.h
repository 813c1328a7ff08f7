/* What the daemon says of itself. */
#ifndef HTTP_ABOUT_H
#define HTTP_ABOUT_H

#include "server/http/core/route.h"

route_handler about_health, about_examples, about_openapi;

#endif
