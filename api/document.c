#include "api/document.h"

#include "api/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Writing ---- */

enum { COMPACT = -1 };

static void write_value(FILE *out, json_t *value, int depth);

static void break_line(FILE *out, int depth)
{
    fprintf(out, "\n%*s", 2 * depth, "");
}

static void write_object(FILE *out, json_t *object, int depth)
{
    const char *key = NULL;
    json_t *member = NULL;
    size_t count = 0;
    putc('{', out);
    json_object_foreach(object, key, member)
    {
        if (count++ > 0)
            putc(',', out);
        if (depth != COMPACT)
            break_line(out, depth + 1);
        text_write_json(out, key);
        fputs(depth == COMPACT ? ":" : ": ", out);
        write_value(out, member, depth == COMPACT ? COMPACT : depth + 1);
    }
    if (depth != COMPACT && count > 0)
        break_line(out, depth);
    putc('}', out);
}

/* Numbers stay on one line. */
static void write_array(FILE *out, const json_t *array, int depth)
{
    const json_t *first = json_array_get(array, 0);
    const bool tall = depth != COMPACT && first && !json_is_number(first);
    putc('[', out);
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (i > 0)
            fputs(depth == COMPACT || tall ? "," : ", ", out);
        if (tall)
            break_line(out, depth + 1);
        write_value(out, json_array_get(array, i), tall ? depth + 1 : COMPACT);
    }
    if (tall)
        break_line(out, depth);
    putc(']', out);
}

static void write_value(FILE *out, json_t *value, int depth)
{
    if (json_is_object(value))
        write_object(out, value, depth);
    else if (json_is_array(value))
        write_array(out, value, depth);
    else if (json_is_string(value))
        text_write_json(out, json_string_value(value));
    else if (json_is_integer(value))
        fprintf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        text_write_number(out, json_real_value(value), "");
    else
        fputs(json_is_true(value) ? "true" : json_is_false(value) ? "false" : "null", out);
}

bool document_write(FILE *out, const json_t *value, document_style style)
{
    /* jansson's iterators change nothing, but take no const. */
    write_value(out, (json_t *)value, style == DOCUMENT_COMPACT ? COMPACT : 0);
    return !ferror(out);
}

bool document_save(FILE *out, const json_t *value, api_error *error)
{
    if (!value)
        return api_no_memory(error);
    document_write(out, value, DOCUMENT_INDENTED);
    putc('\n', out);
    return text_finish(out, error);
}

char *document_text(const json_t *value, document_style style)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    const bool written = document_write(out, value, style);
    if (fclose(out) == 0 && written)
        return text;
    free(text);
    return NULL;
}

/* ---- Values ---- */

json_t *document_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

double document_real(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : NAN;
}

json_t *document_string(const char *text)
{
    char *mended = strdup(text);
    if (!mended)
        return NULL;
    api_mend_text(mended);
    json_t *string = json_string(mended);
    free(mended);
    return string;
}

void document_put(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

void document_append(json_t **array, json_t *value)
{
    if (json_array_append_new(*array, value) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

/* ---- Pointers ---- */

void document_extend_pointer(char *pointer, size_t size, const char *key)
{
    size_t length = strlen(pointer);
    if (length + 2 < size)
        pointer[length++] = '/';
    for (; *key && length + 2 < size; key++) {
        if (*key == '~' || *key == '/') {
            pointer[length++] = '~';
            pointer[length++] = *key == '~' ? '0' : '1';
        } else {
            pointer[length++] = *key;
        }
    }
    pointer[length] = '\0';
}

bool document_is_within(const char *pointer, const char *ancestor)
{
    const size_t length = strlen(ancestor);
    return strncmp(pointer, ancestor, length) == 0 &&
           (pointer[length] == '\0' || pointer[length] == '/');
}

/* Whether the `length` bytes of `token`, in which ~0 is ~ and ~1 is /, spell `key`. */
static bool token_spells(const char *token, size_t length, const char *key)
{
    for (size_t i = 0; i < length; i++, key++) {
        char letter = token[i];
        if (letter == '~') {
            if (++i == length || (token[i] != '0' && token[i] != '1'))
                return false;
            letter = token[i] == '0' ? '~' : '/';
        }
        if (*key != letter)
            return false;
    }
    return *key == '\0';
}

static json_t *find_child(json_t *parent, const char *token, size_t length)
{
    if (json_is_array(parent)) {
        const bool index = length > 0 && length < 10 && strspn(token, "0123456789") == length &&
                           (length == 1 || token[0] != '0');
        return index ? json_array_get(parent, strtoul(token, NULL, 10)) : NULL;
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(parent, key, member)
    {
        if (token_spells(token, length, key))
            return member;
    }
    return NULL;
}

json_t *document_find(const json_t *root, const char *pointer)
{
    json_t *value = (json_t *)root;
    while (value && *pointer == '/') {
        const size_t length = strcspn(++pointer, "/");
        value = find_child(value, pointer, length);
        pointer += length;
    }
    return *pointer == '\0' ? value : NULL;
}
