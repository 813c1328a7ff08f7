/* A job's results so far, whatever its status. Curves come from the events in the database, and
 * fields from the job's folder. */
#ifndef HTTP_DOWNLOADS_H
#define HTTP_DOWNLOADS_H

#include "server/http/core/route.h"

route_handler downloads_series, downloads_series_csv, downloads_mesh, downloads_mesh_bin,
    downloads_arrays, downloads_snapshots, downloads_snapshot, downloads_export, downloads_junit;

#endif
