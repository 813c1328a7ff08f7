/* Warnings for the user, collected while a case is read and run. */
#ifndef GF_WARNINGS_H
#define GF_WARNINGS_H

#include "engine/base/base.h"

enum { GF_MAX_WARNINGS = 32 };

/* Plain data, empty when zeroed, so that it can be copied and saved as it is. */
typedef struct gf_warnings {
    size_t count;
    struct {
        char code[32];
        double size; /* for gf_warn_largest(); else 0, as in any older checkpoint */
        char message[768];
    } items[GF_MAX_WARNINGS];
} gf_warnings;

/* Adds a warning, unless the same one is there. `code` is a stable name in kebab case. */
void gf_warn(gf_warnings *warnings, const char *code, const char *format, ...) GF_PRINTF(3);

bool gf_warned(const gf_warnings *warnings, const char *code);

/* As gf_warn(), unless there is a warning with that code. */
void gf_warn_first(gf_warnings *warnings, const char *code, const char *format, ...) GF_PRINTF(3);

/* As gf_warn(), but replaces the earlier warning with that code: for a figure that grows. */
void gf_warn_latest(gf_warnings *warnings, const char *code, const char *format, ...) GF_PRINTF(3);

/* As gf_warn_latest(), unless the earlier warning's size is as large. */
void gf_warn_largest(gf_warnings *warnings, const char *code, double size, const char *format, ...)
    GF_PRINTF(4);

#endif
