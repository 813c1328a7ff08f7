/* Errors as RFC 9457 problem documents. Each function returns false, for its caller to pass on. */
#ifndef HTTP_PROBLEM_H
#define HTTP_PROBLEM_H

#include "api/error.h"
#include "server/http/core/exchange.h"

#define MEDIA_PROBLEM "application/problem+json"

/* A new document, or NULL without memory. */
json_t *problem_document(unsigned status, const char *detail);

bool problem(exchange *call, unsigned status, const char *format, ...) API_PRINTF(3);

/* 400 with `line` and `column`. */
bool problem_syntax(exchange *call, const document_error *error);

/* 422 with `errors`, which it takes over. NULL means that memory ran out. */
bool problem_invalid(exchange *call, json_t *errors);

bool problem_no_memory(exchange *call);

/* "cannot ACTION: " and the reason in an errno. */
bool problem_errno(exchange *call, int code, const char *action);

bool problem_results(exchange *call, const api_error *error);

/* True, with no answer, for SERVICE_OK. Any other code is explained by `call->error`. */
bool problem_unless_ok(exchange *call, service_code code);

#endif
