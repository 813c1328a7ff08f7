/* Transactions and statements, for the files of db/ alone.
 *
 * The first failure in a transaction sticks: later calls do nothing and find no rows, and
 * sql_end() rolls back and returns it. So the code between needs no checks of its own. */
#ifndef DB_SQL_H
#define DB_SQL_H

#include "db/write.h"

#include <sqlite3.h>

typedef struct sql sql;

/* `flags` are those of sqlite3_open_v2(). NULL on failure. */
sql *sql_connect(db *store, int flags, service_error *error);
void sql_disconnect(sql *connection);

/* Runs any number of statements, without keeping them. */
void sql_script(sql *tx, const char *text);

/* Each is ended by sql_end(). A read that gets no connection has failed from its start. */
sql *sql_read(db *store, service_error *error);
sql *sql_write(db *store, bool durable, service_error *error);
service_code sql_end(sql *tx);

bool sql_ok(const sql *tx);
void sql_fail(sql *tx, service_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* `text` must be a constant: statements are kept by its address. `types` has a letter for each
 * argument: i for int, l for int64_t, d for double, s for a string or NULL, which is borrowed. */
sqlite3_stmt *sql_query(sql *tx, const char *text, const char *types, ...);
bool sql_row(sql *tx, sqlite3_stmt *statement);

/* Runs a statement to its end, and returns the first value of its first row, or 0. */
int64_t sql_run(sql *tx, const char *text, const char *types, ...);

/* NULL for NULL. */
const char *sql_text(sqlite3_stmt *statement, int column);

/* The empty string for NULL. */
void sql_copy_text(sqlite3_stmt *statement, int column, char *text, size_t size);

/* Fills `ids` from the first column of every row. */
void sql_collect_ids(sql *tx, sqlite3_stmt *statement, db_ids *ids);

/* Room for one more item in an array of `count` that only this function has grown. On failure it
 * returns NULL, and the array stays as it was. */
void *sql_grow(sql *tx, void *items, size_t count, size_t size);

/* The number of a job or a study; fails with SERVICE_NOT_FOUND. */
int64_t sql_number(sql *tx, db_kind kind, const char *id);

/* The SQL functions fold(text), which is lower case in any alphabet, and spread(text), which is the
 * same with a mark on both sides of each character. Returns an SQLite result code. */
int sql_add_fold(sqlite3 *handle);

#endif
