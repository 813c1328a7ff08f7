#include "engine/base/base.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

enum { HUGE_PAGE = 2 << 20 };

/* Under a cap this much is left for what cannot report a failure: the stack, and the small
 * allocations of muParser, OpenMP and OpenBLAS. */
enum { SPARE_BYTES = 2 << 20 };

void gf_format(char *text, size_t size, const char *format, va_list arguments)
{
    if (vsnprintf(text, size, format, arguments) < (int)size)
        return;
    size_t end = size - 1;
    while (end > 0 && ((unsigned char)text[end - 1] & 0xC0U) == 0x80U)
        end--;
    if (end > 0 && (unsigned char)text[end - 1] >= 0xC0U)
        text[end - 1] = '\0';
}

void gf_describe(gf_error *error, gf_status status, const char *format, ...)
{
    char message[sizeof error->message]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    gf_format(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(error->message, message, strlen(message) + 1);
    error->status = status;
    error->key[0] = '\0';
}

gf_status gf_blame(gf_error *error, const char *key_format, ...)
{
    va_list arguments;
    va_start(arguments, key_format);
    gf_format(error->key, sizeof error->key, key_format, arguments);
    va_end(arguments);
    return error->status;
}

static bool is_limited(int resource)
{
    struct rlimit cap;
    return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY;
}

bool gf_memory_is_capped(void)
{
    return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

bool gf_has_room(size_t bytes)
{
    void *trial = mmap(NULL, bytes + SPARE_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes + SPARE_BYTES) == 0;
}

void *gf_allocate(size_t count, size_t size)
{
    gf_note_work();
    char *memory = calloc(count ? count : 1, size);
    if (memory && gf_memory_is_capped() && !gf_has_room(0)) {
        free(memory);
        return NULL;
    }
    /* Huge pages spare a large array most of its page faults and misses. It is only advice. */
    const size_t skipped = (HUGE_PAGE - (uintptr_t)memory % HUGE_PAGE) % HUGE_PAGE;
    if (memory && count * size >= skipped + HUGE_PAGE)
        madvise(memory + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memory;
}

bool gf_reserve(void *address, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity)
        return true;
    const size_t count = needed > 2 * *capacity ? needed : 2 * *capacity;
    if (count > SIZE_MAX / 2 / size ||
        (gf_memory_is_capped() && !gf_has_room((count - *capacity) * size)))
        return false;
    gf_note_work();
    void *items;
    memcpy(&items, address, sizeof items);
    items = realloc(items, count * size);
    if (!items)
        return false;
    memcpy(address, &items, sizeof items);
    *capacity = count;
    return true;
}

/* A flag that is rarely written, so that threads do not fight over it. */
static atomic_bool has_worked;

void gf_note_work(void)
{
    if (!atomic_load_explicit(&has_worked, memory_order_relaxed))
        atomic_store_explicit(&has_worked, true, memory_order_relaxed);
}

uint64_t gf_work_count(void)
{
    static atomic_uint_least64_t count;
    return atomic_exchange(&has_worked, false) ? ++count : count;
}

double gf_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
