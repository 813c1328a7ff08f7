/* How the database, the queue and the executors fail. Each code stands for an HTTP status. */
#ifndef API_SERVICE_ERROR_H
#define API_SERVICE_ERROR_H

typedef enum service_code {
    SERVICE_OK,
    SERVICE_NOT_FOUND,
    SERVICE_CONFLICT,   /* the job or study is not in a state that allows this */
    SERVICE_KEY_REUSED, /* the idempotency key came before with another request */
    SERVICE_LIMIT,      /* the queue, or the number of checks at once, is at its limit */
    SERVICE_DISK_FULL,
    SERVICE_FAILED
} service_code;

typedef struct service_error {
    service_code code;
    char message[512]; /* names the cause; fit to show to a client */
} service_error;

/* Fills `error` and returns `code`. */
service_code service_fail(service_error *error, service_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* SERVICE_DISK_FULL or SERVICE_FAILED, by errno, with the message "cannot ACTION: cause". */
service_code service_fail_errno(service_error *error, const char *action_format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
