#include "server/common/messages.h"

#include "api/request.h"
#include "api/summary.h"

#include <stdlib.h>
#include <unistd.h>

void messages_print_summary(const json_t *summary)
{
    const json_t *warnings = json_object_get(summary, "warnings");
    for (size_t i = 0; i < json_array_size(warnings) && isatty(STDERR_FILENO); i++)
        fprintf(stderr, "gemflow: warning: %s\n", json_string_value(json_array_get(warnings, i)));
    const json_t *checks = json_object_get(summary, "checks");
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        char text[SUMMARY_CHECK_SIZE];
        summary_describe_check(check, text);
        if (json_object_get(check, "passed") != json_true())
            fprintf(stderr, "gemflow: expectation not met: %s\n", text);
    }
}

void messages_print_errors(const json_t *errors)
{
    char *text = request_errors_text(errors, "\ngemflow: ");
    fprintf(stderr, "gemflow: %s\n", text && text[0] ? text : "out of memory");
    free(text);
}
