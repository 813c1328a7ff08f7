#include "api/request/parser.h"

#include "api/number.h"

#include <stdlib.h>
#include <string.h>

/* Past this many errors the answer would only grow, not help. */
enum { MOST_ERRORS = 200 };

size_t parser_enter(parser *p, const char *name)
{
    const size_t mark = strlen(p->pointer);
    document_extend_pointer(p->pointer, sizeof p->pointer - 1, name);
    return mark;
}

size_t parser_enter_item(parser *p, size_t index)
{
    return parser_enter(p, number_text((double)index).text);
}

void parser_leave(parser *p, size_t mark)
{
    p->pointer[mark] = '\0';
}

json_t *parser_refuse(parser *p, const char *name, const char *format, ...)
{
    const size_t count = json_array_size(p->errors);
    if (count == MOST_ERRORS)
        request_add_error(p->errors, "", "there are more errors; mend these first");
    if (count >= MOST_ERRORS)
        return NULL;
    char detail[1024];
    va_list arguments;
    va_start(arguments, format);
    api_format(detail, sizeof detail, format, arguments);
    va_end(arguments);
    const size_t mark = name ? parser_enter(p, name) : strlen(p->pointer);
    request_add_error(p->errors, p->pointer, detail);
    parser_leave(p, mark);
    p->out_of_memory |= json_array_size(p->errors) == count;
    return NULL;
}

json_t *parser_expected(parser *p, const char *expected, const json_t *value)
{
    if (json_is_number(value))
        return parser_refuse(p, NULL, "must be %s, got %s", expected,
                             number_text(json_number_value(value)).text);
    if (json_is_string(value))
        return parser_refuse(p, NULL, "must be %s, got the text \"%.80s\"", expected,
                             json_string_value(value));
    if (json_is_array(value))
        return parser_refuse(p, NULL, "must be %s, got an array of length %zu", expected,
                             json_array_size(value));
    return parser_refuse(p, NULL, "must be %s, got %s", expected,
                         json_is_object(value)  ? "an object"
                         : json_is_true(value)  ? "true"
                         : json_is_false(value) ? "false"
                                                : "null");
}

void parser_warn(parser *p, const char *code, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    api_format(message, sizeof message, format, arguments);
    va_end(arguments);
    json_t *warning = json_pack("{s:s, s:s}", "code", code, "message", message);
    p->out_of_memory |= json_array_append_new(p->parsed->warnings, warning) != 0;
}

static bool any_near(const json_t *errors, const char *pointer)
{
    for (size_t i = 0; i < json_array_size(errors); i++) {
        const json_t *error = json_array_get(errors, i);
        const char *other = json_string_value(json_object_get(error, "pointer"));
        if (document_is_within(pointer, other) || document_is_within(other, pointer))
            return true;
    }
    return false;
}

void parser_excuse(parser *p, const char *name)
{
    const size_t mark = parser_enter(p, name);
    request_add_error(p->excused, p->pointer, "");
    parser_leave(p, mark);
}

bool parser_refused(const parser *p, const char *pointer)
{
    return any_near(p->errors, pointer) || any_near(p->excused, pointer);
}

bool parser_has_given_up(const parser *p)
{
    return p->out_of_memory || json_array_size(p->errors) > MOST_ERRORS;
}

void *parser_allocate(parser *p, size_t count, size_t size)
{
    void *items = calloc(count ? count : 1, size);
    p->out_of_memory |= !items;
    return items;
}

void parser_set(parser *p, json_t *object, const char *name, json_t *value)
{
    if (json_object_set_new(object, name, value) != 0 && json_array_size(p->errors) == 0)
        p->out_of_memory = true;
}
