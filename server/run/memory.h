/* jansson drops a value that it has no memory for, and blames the text when it parses. So that no
 * summary ever lacks a part, `gemflow run` ends at the first such failure. */
#ifndef SERVER_RUN_MEMORY_H
#define SERVER_RUN_MEMORY_H

#include "server/run/options.h"

/* From now on, JSON that does not fit ends the process with "out of memory" and JOB_EXIT_FAILED,
 * and a check with its usual answer. A worker leaves its folder as a crash would. */
void memory_guard_json(const run_options *options);

#endif
