/* Checks of a request against its mesh and files. They run in a child, and queue nothing. */
#ifndef HTTP_CHECKS_H
#define HTTP_CHECKS_H

#include "server/http/core/route.h"

route_handler checks_validate, checks_preview;

#endif
