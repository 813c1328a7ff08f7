#include "server/run/memory.h"

#include "api/job_folder.h"

#include <stdio.h>
#include <stdlib.h>

static bool checking;

static void *allocate_or_exit(size_t size)
{
    void *memory = malloc(size);
    if (memory)
        return memory;
    if (checking)
        puts("{\"valid\":false,\"error\":\"out of memory\","
             "\"errors\":[{\"pointer\":\"\",\"detail\":\"out of memory\"}]}");
    fflush(stdout);
    fputs("gemflow: out of memory\n", stderr);
    _Exit(JOB_EXIT_FAILED);
}

void memory_guard_json(const run_options *options)
{
    checking = options->check;
    json_set_alloc_funcs(allocate_or_exit, free);
}
