#include "server/common/process.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { HUGE_PAGE = 2 << 20, RESERVED_HEAP = 8 * HUGE_PAGE };

/* The block is never touched, and when freed stays as the top of the heap. */
void process_reserve_heap(void)
{
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY) {
        mallopt(M_ARENA_MAX, 1); /* each further one would map 64 MiB */
        return;
    }
    mallopt(M_MMAP_THRESHOLD, RESERVED_HEAP + HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVED_HEAP);
    char *block = malloc(RESERVED_HEAP);
    if (block)
        madvise(block + (HUGE_PAGE - (uintptr_t)block % HUGE_PAGE), RESERVED_HEAP - HUGE_PAGE,
                MADV_HUGEPAGE);
    free(block);
}
