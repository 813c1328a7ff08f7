/* Cancelling and deleting, and finding what is due to go. */
#include "db/sql.h"

#define CANCEL_WHERE(condition) \
    "UPDATE jobs SET status = 'cancelled', exit_status = 1, finished_at = ?2 " \
    "WHERE " condition " AND finished_at IS NULL RETURNING id"

service_code db_cancel(db *store, db_kind kind, const char *id, db_ids *changed,
                       service_error *error)
{
    sql *tx = sql_write(store, true, error);
    const int64_t number = sql_number(tx, kind, id);
    const char *statement =
        kind == DB_JOB ? CANCEL_WHERE("number = ?1") : CANCEL_WHERE("study = ?1");
    sql_collect_ids(tx, sql_query(tx, statement, "ll", number, db_now()), changed);
    return sql_end(tx);
}

service_code db_delete(db *store, db_kind kind, const char *id, db_ids *changed,
                       service_error *error)
{
    sql *tx = sql_write(store, true, error);
    const int64_t number = sql_number(tx, kind, id);
    if (kind == DB_JOB && sql_run(tx, "SELECT study FROM jobs WHERE number = ?", "l", number))
        sql_fail(tx, SERVICE_CONFLICT,
                 "this job is a member of a study, whose statistics need it: delete the study");
    const char *statement = kind == DB_JOB ? "DELETE FROM jobs WHERE number = ? RETURNING id"
                                           : "DELETE FROM jobs WHERE study = ? RETURNING id";
    sql_collect_ids(tx, sql_query(tx, statement, "l", number), changed);
    if (kind == DB_STUDY)
        sql_run(tx, "DELETE FROM studies WHERE number = ?", "l", number);
    return sql_end(tx);
}

service_code db_delete_upload(db *store, const char *id, int64_t time, service_error *error)
{
    sql *tx = sql_write(store, true, error);
    if (sql_run(tx,
                "SELECT 1 FROM uploads WHERE id = ?1 AND (uploaded_at >= ?2 OR "
                "EXISTS (SELECT 1 FROM upload_uses WHERE upload = ?1))",
                "sl", id, time))
        sql_fail(tx, SERVICE_CONFLICT, "the upload is in use");
    sql_run(tx, "DELETE FROM uploads WHERE id = ?", "s", id);
    return sql_end(tx);
}

service_code db_purge(db *store, const char *id, service_error *error)
{
    sql *tx = sql_write(store, false, error);
    const int64_t number = sql_run(tx, "DELETE FROM trash WHERE id = ? RETURNING job", "s", id);
    sql_run(tx, "DELETE FROM events WHERE job = ?", "l", number);
    sql_run(tx, "DELETE FROM requests WHERE job = ?", "l", number);
    sql_run(tx, "DELETE FROM job_search WHERE rowid = ?", "l", number);
    return sql_end(tx);
}

service_code db_select(db *store, db_selection selection, int64_t time, db_ids *ids,
                       service_error *error)
{
    static const struct {
        const char *text, *types;
    } statements[] = {
        [DB_ENDED_JOBS] = {"SELECT id FROM jobs WHERE finished_at IS NOT NULL", ""},
        [DB_UPLOADS] = {"SELECT id FROM uploads", ""},
        [DB_TRASH] = {"SELECT id FROM trash", ""},
        [DB_OLD_JOBS] = {"SELECT id FROM jobs INDEXED BY jobs_by_end "
                         "WHERE study IS NULL AND finished_at < ?",
                         "l"},
        [DB_OLD_STUDIES] = {"SELECT id FROM studies WHERE finished_at < ?", "l"},
    };
    *ids = (db_ids){0};
    sql *tx = sql_read(store, error);
    sql_collect_ids(
        tx, sql_query(tx, statements[selection].text, statements[selection].types, time), ids);
    return sql_end(tx);
}
