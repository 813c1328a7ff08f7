/* export.zip: a job with all that is needed to look at it in ParaView, and to run it again. */
#ifndef API_EXPORT_H
#define API_EXPORT_H

#include "api/results.h"
#include "api/series.h"

#include <limits.h>

/* A file that a request names. */
typedef struct export_input {
    char name[NAME_MAX + 1]; /* what its owner calls it; any text */
    char path[PATH_MAX];     /* where it is; or empty, with */
    const void *data;        /* its bytes, borrowed until the archive is written */
    size_t size;
} export_input;

/* Fills in the file that the text of a "file" key stands for. False if it stands for none. */
typedef bool export_finder(void *context, const char *reference, export_input *input);

typedef struct export_contents {
    const results *stored;
    const series *curves;
    const json_t *request; /* with its defaults */
    const json_t *summary; /* or NULL */
    export_finder *find_input;
    void *context;
} export_contents;

/* results.pvd with a VTU a snapshot, series.csv, summary.json, the inputs under files/, and
 * request.json, which names them there. `out` must be an empty file that can seek. It needs room
 * for one VTU in tmpfile(). */
bool export_write(FILE *out, const export_contents *contents, api_error *error);

#endif
