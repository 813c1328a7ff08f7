#include "api/service_error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

service_code service_fail(service_error *error, service_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->code = code;
    return code;
}

service_code service_fail_errno(service_error *error, const char *action_format, ...)
{
    const int cause = errno;
    char action[384];
    va_list arguments;
    va_start(arguments, action_format);
    vsnprintf(action, sizeof action, action_format, arguments);
    va_end(arguments);
    char buffer[128];
    const char *text = strerror_r(cause, buffer, sizeof buffer);
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        return service_fail(error, SERVICE_DISK_FULL, "cannot %s: the disk is full (%s)", action,
                            text);
    return service_fail(error, SERVICE_FAILED, "cannot %s: %s", action, text);
}
