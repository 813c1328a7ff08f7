/* The dashboard's files, from the table that is compiled in. No path reaches the file system. */
#ifndef HTTP_PAGE_H
#define HTTP_PAGE_H

#include "server/http/core/route.h"

bool page_exists(const char *path);
route_handler page_get;

#endif
