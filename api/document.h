/* JSON documents in and out. Use these rather than json_loads() and json_dumps(): they read text
 * as people save it, and print 0.1 as 0.1. */
#ifndef API_DOCUMENT_H
#define API_DOCUMENT_H

#include "api/error.h"

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct document_error {
    int line, column;  /* from 1 */
    char message[768]; /* UTF-8; the cause, without the position */
} document_error;

#define DOCUMENT_CODE_PAGE "windows-1252"

/* Reads UTF-8, UTF-16 or UTF-32, and refuses duplicate keys. NULL on failure. Other text is taken
 * for DOCUMENT_CODE_PAGE, and the request, or a study's base, gets that as "assumed_encoding". */
json_t *document_parse(const void *bytes, size_t size, document_error *error);

typedef enum document_style { DOCUMENT_COMPACT, DOCUMENT_INDENTED } document_style;

/* Every number reads back as the same double. No newline follows. False if `out` failed. */
bool document_write(FILE *out, const json_t *value, document_style style);

/* As a whole file: indented, with a last newline, and flushed. NULL is memory that ran out. */
bool document_save(FILE *out, const json_t *value, api_error *error);

/* As a string, which the caller frees. NULL without memory. */
char *document_text(const json_t *value, document_style style);

/* A new reference to a number, or to null for NaN and the infinities. */
json_t *document_number(double value);

/* The way back: NaN for anything but a number, NULL included. */
double document_real(const json_t *value);

/* A new reference to a string; bytes that are not UTF-8 become '?'. */
json_t *document_string(const char *text);

/* These take `value`. If that fails the whole is dropped, and stays NULL: a result with a part
 * missing would be worse than none. */
void document_put(json_t **object, const char *key, json_t *value);
void document_append(json_t **array, json_t *value);

/* Adds a key to a pointer, escaped, and cut short if it does not fit. */
void document_extend_pointer(char *pointer, size_t size, const char *key);

/* Whether `pointer` is `ancestor`, or lies below it. */
bool document_is_within(const char *pointer, const char *ancestor);

/* What an RFC 6901 pointer names, borrowed; or NULL. */
json_t *document_find(const json_t *root, const char *pointer);

#endif
