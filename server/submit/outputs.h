/* The files of `gemflow submit --out`. */
#ifndef SUBMIT_OUTPUTS_H
#define SUBMIT_OUTPUTS_H

#include "server/submit/client.h"

/* Writes into `folder` the results of the job or study at `route`, which has ended in `state`. */
bool outputs_save(client *daemon, const char *route, json_t *state, const char *folder,
                  api_error *error);

#endif
