/* The folder of --out, for `run` and `submit`: no earlier result there may pass for a new one.
 *
 * A command clears it in two steps, because a case may start from an earlier result. */
#ifndef SERVER_RUN_OUT_FOLDER_H
#define SERVER_RUN_OUT_FOLDER_H

#include "api/error.h"

#include <jansson.h>

/* Removes the results that no case can read, from each --out of a command line, even of one that
 * is refused. A file that the line itself names stays. Failures are left to the second step. */
void out_folder_withdraw_reports(int argc, char **argv);

/* Removes the other results, but for those that the case names. `document` is the case, or NULL if
 * it could not be read. Fails if a result would replace the case itself. */
bool out_folder_clear(const char *folder, const char *case_file, json_t *document,
                      api_error *error);

#endif
