#include "db/sql.h"

#include "db/connection.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { BUSY_MILLISECONDS = 10000 };

bool sql_ok(const sql *tx)
{
    return tx->code == SERVICE_OK;
}

void sql_fail(sql *tx, service_code code, const char *format, ...)
{
    if (!sql_ok(tx))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(tx->error->message, sizeof tx->error->message, format, arguments);
    va_end(arguments);
    tx->code = tx->error->code = code;
}

/* Call it straight after SQLite: a quota or a limit on file size shows only in errno. */
static void check(sql *tx, int result)
{
    const int cause = errno;
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
        return;
    const bool no_room = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
    if (result == SQLITE_FULL || (no_room && (result == SQLITE_IOERR || result == SQLITE_CANTOPEN)))
        sql_fail(tx, SERVICE_DISK_FULL, "cannot write to the database: the disk is full");
    else
        sql_fail(tx, SERVICE_FAILED, "database: %s", sqlite3_errmsg(tx->handle));
}

void sql_script(sql *tx, const char *text)
{
    if (sql_ok(tx))
        check(tx, sqlite3_exec(tx->handle, text, NULL, NULL, NULL));
}

/* ---- Connections ---- */

sql *sql_connect(db *store, int flags, service_error *error)
{
    sql *connection = calloc(1, sizeof *connection);
    if (!connection) {
        service_fail(error, SERVICE_FAILED, "out of memory");
        return NULL;
    }
    connection->store = store;
    connection->error = error;
    check(connection,
          sqlite3_open_v2(store->path, &connection->handle, flags | SQLITE_OPEN_NOMUTEX, NULL));
    if (sql_ok(connection)) {
        sqlite3_busy_timeout(connection->handle, BUSY_MILLISECONDS);
        check(connection, sql_add_fold(connection->handle));
    }
    /* Any commit empties a reader's cache, so a large one would only cost memory. */
    if (flags & SQLITE_OPEN_READONLY)
        sql_script(connection, "PRAGMA cache_size = -256");
    if (sql_ok(connection))
        return connection;
    sql_disconnect(connection);
    return NULL;
}

void sql_disconnect(sql *connection)
{
    if (!connection)
        return;
    for (int i = 0; i < connection->prepared_count; i++)
        sqlite3_finalize(connection->prepared[i].statement);
    sqlite3_close(connection->handle);
    free(connection);
}

/* ---- Transactions ---- */

sql *sql_read(db *store, service_error *error)
{
    pthread_mutex_lock(&store->pool_lock);
    sql *tx = store->idle_count > 0 ? store->idle[--store->idle_count] : NULL;
    pthread_mutex_unlock(&store->pool_lock);
    if (!tx)
        tx = sql_connect(store, SQLITE_OPEN_READONLY, error);
    if (!tx) {
        static _Thread_local sql unconnected;
        unconnected.code = error->code;
        return &unconnected;
    }
    tx->code = SERVICE_OK;
    tx->error = error;
    sql_run(tx, "BEGIN", "");
    return tx;
}

sql *sql_write(db *store, bool durable, service_error *error)
{
    pthread_mutex_lock(&store->write_lock);
    sql *tx = store->writer;
    tx->code = SERVICE_OK;
    tx->error = error;
    if (durable != store->durable)
        sql_script(tx, durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
    if (sql_ok(tx))
        store->durable = durable;
    sql_run(tx, "BEGIN IMMEDIATE", "");
    return tx;
}

static void release_reader(sql *reader)
{
    db *store = reader->store;
    pthread_mutex_lock(&store->pool_lock);
    const bool kept = store->idle_count < SQL_MAX_IDLE;
    if (kept)
        store->idle[store->idle_count++] = reader;
    pthread_mutex_unlock(&store->pool_lock);
    if (!kept)
        sql_disconnect(reader);
}

service_code sql_end(sql *tx)
{
    if (!tx->handle)
        return tx->code;
    for (int i = 0; i < tx->prepared_count; i++)
        sqlite3_reset(tx->prepared[i].statement);
    sql_run(tx, "COMMIT", "");
    if (!sqlite3_get_autocommit(tx->handle))
        sqlite3_exec(tx->handle, "ROLLBACK", NULL, NULL, NULL);
    const service_code code = tx->code;
    if (tx != tx->store->writer) {
        release_reader(tx);
        return code;
    }
    /* After a checkpoint the log starts again from its beginning, and needs no new blocks. */
    if (code == SERVICE_DISK_FULL)
        sqlite3_wal_checkpoint(tx->handle, NULL);
    pthread_mutex_unlock(&tx->store->write_lock);
    return code;
}

/* ---- Statements ---- */

static sqlite3_stmt *prepare(sql *tx, const char *text)
{
    for (int i = 0; i < tx->prepared_count; i++)
        if (tx->prepared[i].text == text) {
            sqlite3_reset(tx->prepared[i].statement);
            return tx->prepared[i].statement;
        }
    sqlite3_stmt *statement = NULL;
    if (tx->prepared_count == SQL_MAX_STATEMENTS)
        sql_fail(tx, SERVICE_FAILED, "database: more than %d kinds of statement",
                 SQL_MAX_STATEMENTS);
    else
        check(tx, sqlite3_prepare_v3(tx->handle, text, -1, SQLITE_PREPARE_PERSISTENT, &statement,
                                     NULL));
    if (statement) {
        tx->prepared[tx->prepared_count].text = text;
        tx->prepared[tx->prepared_count++].statement = statement;
    }
    return statement;
}

static sqlite3_stmt *bind(sql *tx, const char *text, const char *types, va_list arguments)
{
    sqlite3_stmt *statement = sql_ok(tx) ? prepare(tx, text) : NULL;
    for (int i = 0; statement && types[i]; i++) {
        if (types[i] == 'i')
            check(tx, sqlite3_bind_int(statement, i + 1, va_arg(arguments, int)));
        else if (types[i] == 'l')
            check(tx, sqlite3_bind_int64(statement, i + 1, va_arg(arguments, int64_t)));
        else if (types[i] == 'd')
            check(tx, sqlite3_bind_double(statement, i + 1, va_arg(arguments, double)));
        else
            check(tx, sqlite3_bind_text(statement, i + 1, va_arg(arguments, const char *), -1,
                                        SQLITE_STATIC));
    }
    return statement;
}

sqlite3_stmt *sql_query(sql *tx, const char *text, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    sqlite3_stmt *statement = bind(tx, text, types, arguments);
    va_end(arguments);
    return statement;
}

bool sql_row(sql *tx, sqlite3_stmt *statement)
{
    if (!sql_ok(tx))
        return false;
    errno = 0;
    const int result = sqlite3_step(statement);
    check(tx, result);
    return result == SQLITE_ROW;
}

int64_t sql_run(sql *tx, const char *text, const char *types, ...)
{
    va_list arguments;
    va_start(arguments, types);
    sqlite3_stmt *statement = bind(tx, text, types, arguments);
    va_end(arguments);
    int64_t value = 0;
    for (bool first = true; sql_row(tx, statement); first = false)
        if (first)
            value = sqlite3_column_int64(statement, 0);
    return value;
}

const char *sql_text(sqlite3_stmt *statement, int column)
{
    return (const char *)sqlite3_column_text(statement, column);
}

void sql_copy_text(sqlite3_stmt *statement, int column, char *text, size_t size)
{
    const char *value = sql_text(statement, column);
    snprintf(text, size, "%s", value ? value : "");
}

void *sql_grow(sql *tx, void *items, size_t count, size_t size)
{
    const bool full = (count & (count - 1)) == 0; /* the capacity is a power of two */
    void *grown = full ? reallocarray(items, count ? 2 * count : 1, size) : items;
    if (!grown)
        sql_fail(tx, SERVICE_FAILED, "out of memory");
    return grown;
}

void sql_collect_ids(sql *tx, sqlite3_stmt *statement, db_ids *ids)
{
    *ids = (db_ids){0};
    while (sql_row(tx, statement)) {
        void *items = sql_grow(tx, ids->items, ids->count, sizeof *ids->items);
        if (!items)
            return;
        ids->items = items;
        sql_copy_text(statement, 0, ids->items[ids->count++], sizeof *ids->items);
    }
}

int64_t sql_number(sql *tx, db_kind kind, const char *id)
{
    const char *statement = kind == DB_JOB ? "SELECT number FROM jobs WHERE id = ?"
                                           : "SELECT number FROM studies WHERE id = ?";
    const int64_t number = sql_run(tx, statement, "s", id);
    if (!number)
        sql_fail(tx, SERVICE_NOT_FOUND, "there is no %s with this id",
                 kind == DB_JOB ? "job" : "study");
    return number;
}
