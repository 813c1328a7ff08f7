/* OpenMP ends the process if it cannot start a thread, so the engine starts them ahead of need. */
#ifndef GF_THREADS_H
#define GF_THREADS_H

#include "engine/base/base.h"

/* Gives the calling thread a team of `threads`, which later parallel regions of that size reuse. */
gf_status gf_threads_start(int threads, gf_error *error);

#endif
