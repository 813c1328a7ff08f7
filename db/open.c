/* Opening, migrating and copying the database. Its format version is SQLite's user_version. */
#include "db/connection.h"
#include "db/sql.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { APPLICATION_ID = 0x67656d66 }; /* "gemf" */

int64_t db_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static db *create(const char *path, service_error *error)
{
    db *store = calloc(1, sizeof *store);
    if (store)
        store->path = strdup(path);
    if (!store || !store->path) {
        free(store);
        service_fail(error, SERVICE_FAILED, "out of memory");
        return NULL;
    }
    pthread_mutex_init(&store->write_lock, NULL);
    pthread_mutex_init(&store->pool_lock, NULL);
    return store;
}

void db_close(db *store)
{
    if (!store)
        return;
    while (store->idle_count > 0)
        sql_disconnect(store->idle[--store->idle_count]);
    sql_disconnect(store->writer); /* last, so that it folds the log into the file */
    pthread_mutex_destroy(&store->write_lock);
    pthread_mutex_destroy(&store->pool_lock);
    free(store->path);
    free(store);
}

static int read_version(sql *tx, db_schema schema)
{
    const int version = (int)sql_run(tx, "PRAGMA user_version", "");
    const bool empty = sql_run(tx, "SELECT count(*) FROM sqlite_schema", "") == 0;
    if (version < 0 || (!empty && sql_run(tx, "PRAGMA application_id", "") != APPLICATION_ID))
        sql_fail(tx, SERVICE_FAILED, "it is not a gemflow database");
    if (version > schema.count)
        sql_fail(tx, SERVICE_FAILED,
                 "it has format version %d, newer than the version %d of this gemflow: upgrade "
                 "gemflow, or restore a backup",
                 version, schema.count);
    return version;
}

/* All the steps are one transaction, so a failure leaves the old version whole. */
static service_code migrate(db *store, db_schema schema, int version, service_error *error)
{
    sql *tx = sql_write(store, true, error);
    for (int i = version; i < schema.count; i++)
        sql_script(tx, schema.migrations[i]);
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
             APPLICATION_ID, schema.count);
    sql_script(tx, stamp);
    return sql_end(tx);
}

static service_code open_writer(db *store, db_schema schema, service_error *error)
{
    sql *writer = sql_connect(store, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
    if (!writer)
        return error->code;
    store->writer = writer;
    const int version = read_version(writer, schema);
    sql_script(writer, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
                       "PRAGMA journal_size_limit = 8388608; PRAGMA secure_delete = FAST;"
                       "PRAGMA temp_store = MEMORY");
    if (!sql_run(writer, "SELECT journal_mode = 'wal' FROM pragma_journal_mode", ""))
        sql_fail(writer, SERVICE_FAILED,
                 "its file system does not support SQLite's write-ahead log");
    if (sql_ok(writer) && version < schema.count)
        migrate(store, schema, version, error);
    /* Only now, since a migration that rebuilds a table must not set off its cascades. */
    sql_script(writer, "PRAGMA foreign_keys = ON");
    return writer->code;
}

static service_code open_reader(db *store, db_schema schema, service_error *error)
{
    sql *tx = sql_read(store, error);
    const int version = read_version(tx, schema);
    if (version < schema.count)
        sql_fail(tx, SERVICE_FAILED,
                 "it has format version %d, older than the version %d of this gemflow: use the "
                 "gemflow that wrote it, or let `gemflow serve` migrate it",
                 version, schema.count);
    return sql_end(tx);
}

service_code db_open(const char *path, db_schema schema, bool writable, db **opened,
                     service_error *error)
{
    service_error cause;
    *opened = create(path, error);
    if (!*opened)
        return error->code;
    if ((writable ? open_writer : open_reader)(*opened, schema, &cause) == SERVICE_OK)
        return SERVICE_OK;
    db_close(*opened);
    *opened = NULL;
    return service_fail(error, cause.code, "cannot open %s: %s", path, cause.message);
}

service_code db_copy(db *store, const char *path, service_error *error)
{
    sql *source = sql_connect(store, SQLITE_OPEN_READONLY, error);
    if (!source)
        return error->code;
    sql_run(source, "VACUUM INTO ?", "s", path);
    const service_code code = source->code;
    sql_disconnect(source);
    return code;
}
