/* What `gemflow run` and `gemflow submit` say on stderr when they end. */
#ifndef SERVER_MESSAGES_H
#define SERVER_MESSAGES_H

#include <jansson.h>

/* The expectations that were not met and, where a person is reading, the warnings. Both are in
 * the summary too. Accepts NULL. */
void messages_print_summary(const json_t *summary);

/* A line for each {"pointer", "detail"}. */
void messages_print_errors(const json_t *errors);

#endif
