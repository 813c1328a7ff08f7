#include "api/error.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* The length of the well-formed UTF-8 character at `text`, or 0 (RFC 3629, section 4). */
static size_t character_length(const unsigned char *text)
{
    const unsigned lead = text[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (text[1] < low || text[1] > high)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((text[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

void api_mend_text(char *text)
{
    while (*text) {
        const size_t length = character_length((const unsigned char *)text);
        if (length == 0)
            *text++ = '?';
        text += length;
    }
}

void api_format(char *text, size_t size, const char *format, va_list arguments)
{
    vsnprintf(text, size, format, arguments);
    api_mend_text(text);
}

void api_describe(api_error *error, api_cause cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error->cause = cause;
    api_format(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void api_describe_errno(api_error *error, const char *action, const char *name)
{
    const int number = errno;
    char buffer[128];
    const char *reason =
        number == ENOMEM ? "out of memory" : strerror_r(number, buffer, sizeof buffer);
    api_describe(error, number == ENOENT ? API_MISSING : API_SYSTEM, "cannot %s %s: %s%s", action,
                 name, reason, number == ENOSPC ? " (the disk is full)" : "");
}
