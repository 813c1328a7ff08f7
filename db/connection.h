/* One connection to SQLite, and the pool of them: shared by sql.c and open.c. */
#ifndef DB_CONNECTION_H
#define DB_CONNECTION_H

#include "db/db.h"

#include <pthread.h>
#include <sqlite3.h>

enum { SQL_MAX_STATEMENTS = 64, SQL_MAX_IDLE = 16 };

struct sql {
    db *store;
    sqlite3 *handle;
    service_code code; /* of the transaction in hand */
    service_error *error;
    struct {
        const char *text;
        sqlite3_stmt *statement;
    } prepared[SQL_MAX_STATEMENTS];
    int prepared_count;
};

struct db {
    char *path;
    pthread_mutex_t write_lock; /* held from sql_write() to sql_end() */
    struct sql *writer;
    bool durable; /* what the writer's `synchronous` is set to */
    pthread_mutex_t pool_lock;
    struct sql *idle[SQL_MAX_IDLE];
    int idle_count;
};

#endif
