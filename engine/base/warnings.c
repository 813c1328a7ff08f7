#include "engine/base/warnings.h"

#include <stdio.h>
#include <string.h>

static void add(gf_warnings *warnings, const char *code, bool replace, const char *format,
                va_list arguments)
{
    char message[sizeof warnings->items[0].message] = "";
    gf_format(message, sizeof message, format, arguments);
    size_t at = 0;
    while (at < warnings->count &&
           (strcmp(warnings->items[at].code, code) != 0 ||
            (!replace && strcmp(warnings->items[at].message, message) != 0)))
        at++;
    if (at == warnings->count && at >= GF_MAX_WARNINGS - 1) {
        at = GF_MAX_WARNINGS - 1;
        code = "more-warnings";
        snprintf(message, sizeof message, "There are more warnings than the %zu shown.", at);
    }
    if (at == warnings->count)
        warnings->count++;
    snprintf(warnings->items[at].code, sizeof warnings->items[at].code, "%s", code);
    memcpy(warnings->items[at].message, message, sizeof message);
}

void gf_warn(gf_warnings *warnings, const char *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(warnings, code, false, format, arguments);
    va_end(arguments);
}

bool gf_warned(const gf_warnings *warnings, const char *code)
{
    for (size_t i = 0; i < warnings->count; i++)
        if (strcmp(warnings->items[i].code, code) == 0)
            return true;
    return false;
}

void gf_warn_first(gf_warnings *warnings, const char *code, const char *format, ...)
{
    if (gf_warned(warnings, code))
        return;
    va_list arguments;
    va_start(arguments, format);
    add(warnings, code, false, format, arguments);
    va_end(arguments);
}

void gf_warn_latest(gf_warnings *warnings, const char *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(warnings, code, true, format, arguments);
    va_end(arguments);
}

void gf_warn_largest(gf_warnings *warnings, const char *code, double size, const char *format, ...)
{
    size_t at = 0;
    while (at < warnings->count && strcmp(warnings->items[at].code, code) != 0)
        at++;
    if (at < warnings->count && warnings->items[at].size >= size)
        return;
    va_list arguments;
    va_start(arguments, format);
    add(warnings, code, true, format, arguments);
    va_end(arguments);
    if (at < warnings->count)
        warnings->items[at].size = size;
}
