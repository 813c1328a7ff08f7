#include "api/study/keys.h"

#include "api/request.h"
#include "api/spelling.h"

#include <string.h>

void study_pointer(char pointer[STUDY_POINTER_SIZE], const char *parent, const char *key)
{
    snprintf(pointer, STUDY_POINTER_SIZE - 1, "%s", parent);
    if (key)
        document_extend_pointer(pointer, STUDY_POINTER_SIZE, key);
}

bool study_refuse(json_t *errors, const char *parent, const char *key, const char *format, ...)
{
    char pointer[STUDY_POINTER_SIZE], detail[1024];
    study_pointer(pointer, parent, key);
    va_list arguments;
    va_start(arguments, format);
    api_format(detail, sizeof detail, format, arguments);
    va_end(arguments);
    request_add_error(errors, pointer, detail);
    return false;
}

void study_check_keys(const json_t *object, const char *const *known, const char *pointer,
                      json_t *errors)
{
    enum { MOST_REPORTED = 50 };
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)object, key, value)
    {
        spelling search = {.typed = key};
        bool found = false;
        for (const char *const *name = known; *name; name++) {
            spelling_try(&search, *name);
            found = found || strcmp(key, *name) == 0;
        }
        if (found)
            continue;
        if (spelling_is_close(&search))
            study_refuse(errors, pointer, key, "unknown key; did you mean \"%s\"?", search.nearest);
        else
            study_refuse(errors, pointer, key, "unknown key; the keys here are %s", search.known);
        if (json_array_size(errors) >= MOST_REPORTED)
            return;
    }
}
