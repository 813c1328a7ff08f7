/* Reading jobs, their events and studies. */
#include "db/sql.h"

#include <math.h>
#include <stdio.h>

/* ---- Jobs ---- */

#define SELECT_JOB \
    "SELECT j.number, j.id, j.name, j.method, (SELECT id FROM studies WHERE number = j.study), " \
    "j.varied, j.status, j.progress, j.recovery, j.mass_error, j.steps, j.snapshots, j.attempts, " \
    "(SELECT max(id) FROM events WHERE job = j.number), j.created_at, j.started_at, " \
    "j.finished_at, j.summary, j.error, j.errors, j.exit_status "

static double real_or_nan(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

static db_job job_of(sqlite3_stmt *row)
{
    db_job job = {.number = sqlite3_column_int64(row, 0),
                  .id = sql_text(row, 1),
                  .name = sql_text(row, 2),
                  .method = sql_text(row, 3),
                  .study = sql_text(row, 4),
                  .values = sql_text(row, 5),
                  .progress = sqlite3_column_double(row, 7),
                  .recovery = real_or_nan(row, 8),
                  .mass_error = real_or_nan(row, 9),
                  .steps = sqlite3_column_int(row, 10),
                  .snapshots = sqlite3_column_int(row, 11),
                  .attempts = sqlite3_column_int(row, 12),
                  .last_event = sqlite3_column_int64(row, 13),
                  .created_at = sqlite3_column_int64(row, 14),
                  .started_at = sqlite3_column_int64(row, 15),
                  .finished_at = sqlite3_column_int64(row, 16),
                  .summary = sql_text(row, 17),
                  .error = sql_text(row, 18),
                  .errors = sql_text(row, 19),
                  .exit_status = sqlite3_column_int(row, 20)};
    db_status_parse(sql_text(row, 6), &job.status);
    if (job.status != DB_JOB_FAILED) { /* see db_note_restart() */
        job.restart_reason = job.error;
        job.error = NULL;
    }
    return job;
}

static bool find_job(sql *tx, const char *id, db_job *job)
{
    sqlite3_stmt *row =
        sql_query(tx, SELECT_JOB "FROM jobs j WHERE number = ?", "l", sql_number(tx, DB_JOB, id));
    if (!sql_row(tx, row))
        return false;
    *job = job_of(row);
    return true;
}

service_code db_get_job(db *store, const char *id, db_job_visitor *visit, void *context,
                        service_error *error)
{
    sql *tx = sql_read(store, error);
    db_job job;
    if (find_job(tx, id, &job))
        visit(context, &job);
    return sql_end(tx);
}

service_code db_job_study(db *store, const char *id, char study[DB_ID_SIZE], service_error *error)
{
    sql *tx = sql_read(store, error);
    db_job job;
    if (find_job(tx, id, &job))
        snprintf(study, DB_ID_SIZE, "%s", job.study ? job.study : "");
    return sql_end(tx);
}

/* ---- Lists of jobs ----
 * One filter leads, through an index that is in the order of the list, and the others are tested
 * on each row that it finds. So a page costs the same however many jobs are stored. All the
 * statements take ?1 before, ?2 status, ?3 text, ?4 study and ?5 singles. */

/* The index of text holds runs of three characters; quotes make a text one literal phrase. */
#define NEEDLE "iif(length(?3) < 3, spread(?3), fold(?3))"
#define TEXT_MATCHES "s.job_search MATCH '\"' || replace(" NEEDLE ", '\"', '\"\"') || '\"' "
#define IS_WANTED \
    "AND (?2 IS NULL OR j.status = ?2) AND (?4 = 0 OR j.study = ?4) " \
    "AND (NOT ?5 OR j.study IS NULL) "
#define LED_BY(condition) \
    SELECT_JOB "FROM jobs j WHERE j.number < ?1 AND " condition " " IS_WANTED \
               "AND (?3 IS NULL OR instr(fold(j.name), fold(?3)) OR " \
               "(length(?3) >= 3 AND instr(j.id, fold(?3)))) ORDER BY j.number DESC"
#define LED_BY_TEXT \
    SELECT_JOB "FROM job_search s CROSS JOIN jobs j ON j.number = s.rowid WHERE s.rowid < ?1 " \
               "AND " TEXT_MATCHES IS_WANTED "ORDER BY s.rowid DESC"

/* Counting up to this takes well under a millisecond. */
enum { MANY_JOBS = 2000 };

static const char *led_by_index(const db_filter *filter)
{
    if (filter->study)
        return filter->by_status ? LED_BY("j.study = ?4 AND j.status = ?2")
                                 : LED_BY("j.study = ?4");
    if (filter->singles)
        return filter->by_status ? LED_BY("j.study IS NULL AND j.status = ?2")
                                 : LED_BY("j.study IS NULL");
    return filter->by_status ? LED_BY("j.status = ?2") : LED_BY("1");
}

/* The text leads unless another filter lets through few jobs, and fewer than the text does. */
static bool text_leads(sql *tx, const db_filter *filter, const char *text)
{
    if (!text || filter->study)
        return false;
    int64_t others = MANY_JOBS;
    if (filter->by_status)
        others = sql_run(tx, "SELECT min(count, ?) FROM tallies WHERE status = ?", "ls", others,
                         db_status_name(filter->status));
    if (filter->singles)
        others =
            sql_run(tx, "SELECT count(*) FROM (SELECT 1 FROM jobs WHERE study IS NULL LIMIT ?)",
                    "l", others);
    return others == MANY_JOBS ||
           !sql_run(tx, "SELECT 1 FROM job_search s WHERE " TEXT_MATCHES "LIMIT ?1 OFFSET ?2",
                    "ils", 1, others, text);
}

static const char *wanted_status(const db_filter *filter)
{
    return filter->by_status ? db_status_name(filter->status) : NULL;
}

static const char *wanted_text(const db_filter *filter)
{
    return filter->text && filter->text[0] ? filter->text : NULL;
}

static int64_t wanted_before(const db_filter *filter)
{
    return filter->before > 0 ? filter->before : INT64_MAX;
}

typedef struct page {
    int room;
    int64_t last, next;
} page;

/* Steps to the next row of a page. A row past its end is what shows that there is another page. */
static bool page_row(sql *tx, sqlite3_stmt *rows, page *at)
{
    if (!sql_row(tx, rows))
        return false;
    if (at->room-- <= 0) {
        at->next = at->last;
        return false;
    }
    at->last = sqlite3_column_int64(rows, 0);
    return true;
}

service_code db_list_jobs(db *store, const db_filter *filter, db_job_visitor *visit, void *context,
                          int64_t *next, service_error *error)
{
    sql *tx = sql_read(store, error);
    const int64_t study = filter->study ? sql_number(tx, DB_STUDY, filter->study) : 0;
    const char *text = wanted_text(filter);
    const char *statement = text_leads(tx, filter, text) ? LED_BY_TEXT : led_by_index(filter);
    sqlite3_stmt *rows = sql_query(tx, statement, "lssli", wanted_before(filter),
                                   wanted_status(filter), text, study, (int)filter->singles);
    page at = {.room = filter->limit};
    while (page_row(tx, rows, &at)) {
        const db_job job = job_of(rows);
        if (!visit(context, &job))
            at.room = 0;
    }
    *next = at.next;
    return sql_end(tx);
}

/* ---- Events ---- */

static db_job job_as_of(const db_job *job, db_status status, int64_t event)
{
    if (db_status_ended(status))
        return *job;
    const bool started = status == DB_RUNNING;
    return (db_job){.number = job->number,
                    .id = job->id,
                    .name = job->name,
                    .method = job->method,
                    .study = job->study,
                    .values = job->values,
                    .status = status,
                    .recovery = NAN,
                    .mass_error = NAN,
                    .attempts = started,
                    .last_event = event,
                    .created_at = job->created_at,
                    .started_at = started ? job->started_at : 0};
}

/* Returns the id of the last event visited. */
static int64_t visit_events(sql *tx, const db_job *job, int64_t after, db_event_visitor *visit,
                            void *context)
{
    sqlite3_stmt *rows =
        sql_query(tx, "SELECT id, type, data FROM events WHERE job = ? AND id > ? ORDER BY id",
                  "ll", job->number, after);
    for (bool more = true; more && sql_row(tx, rows);) {
        db_event event = {.id = sqlite3_column_int64(rows, 0),
                          .type = (db_event_type)sqlite3_column_int(rows, 1),
                          .data = sql_text(rows, 2)};
        db_job then;
        db_status status;
        if (event.type == DB_EVENT_STATUS && db_status_parse(event.data, &status)) {
            then = job_as_of(job, status, event.id);
            event.job = &then;
        }
        more = visit(context, &event);
        after = event.id;
    }
    return after;
}

service_code db_list_events(db *store, const char *job_id, int64_t after, db_event_visitor *visit,
                            void *context, bool *ended, service_error *error)
{
    sql *tx = sql_read(store, error);
    db_job job;
    if (find_job(tx, job_id, &job)) {
        const int64_t last = visit_events(tx, &job, after, visit, context);
        if (ended)
            *ended = db_status_ended(job.status) && last >= job.last_event;
    }
    return sql_end(tx);
}

/* ---- Studies ---- */

/* A job that missed an expectation has the exit status 3. Summaries are stored without spaces, and
 * a search of their text is far quicker than parsing them. */
#define STUDY_VERDICT \
    "CASE WHEN finished_at IS NULL THEN NULL WHEN succeeded < members OR " \
    "EXISTS (SELECT 1 FROM jobs WHERE study = s.number AND exit_status = 3) THEN 'failed' " \
    "WHEN EXISTS (SELECT 1 FROM jobs WHERE study = s.number AND " \
    "instr(summary, '\"verdict\":\"passed\"')) THEN 'passed' END "

#define SELECT_STUDY \
    "SELECT number, id, name, kind, status, members, running, succeeded, failed, cancelled, " \
    "created_at, started_at, finished_at, (succeeded + failed + cancelled + " \
    "(SELECT total(progress) FROM jobs WHERE study = s.number AND status = 'running')) / " \
    "members, " STUDY_VERDICT "FROM studies s "

static db_study study_of(sqlite3_stmt *row)
{
    db_study study = {.number = sqlite3_column_int64(row, 0),
                      .id = sql_text(row, 1),
                      .name = sql_text(row, 2),
                      .kind = sql_text(row, 3),
                      .members = sqlite3_column_int(row, 5),
                      .created_at = sqlite3_column_int64(row, 10),
                      .started_at = sqlite3_column_int64(row, 11),
                      .finished_at = sqlite3_column_int64(row, 12),
                      .progress = sqlite3_column_double(row, 13),
                      .verdict = sql_text(row, 14)};
    db_status_parse(sql_text(row, 4), &study.status);
    study.counts[DB_QUEUED] = study.members;
    for (int status = DB_RUNNING; status < DB_STATUS_COUNT; status++) {
        study.counts[status] = sqlite3_column_int(row, 5 + status);
        study.counts[DB_QUEUED] -= study.counts[status];
    }
    return study;
}

service_code db_get_study(db *store, const char *id, db_study_visitor *visit,
                          db_job_visitor *visit_member, void *context, service_error *error)
{
    sql *tx = sql_read(store, error);
    const int64_t number = sql_number(tx, DB_STUDY, id);
    sqlite3_stmt *row = sql_query(tx, SELECT_STUDY "WHERE number = ?", "l", number);
    bool more = sql_row(tx, row);
    if (more) {
        const db_study study = study_of(row);
        more = visit(context, &study) && visit_member;
    }
    row = sql_query(tx, SELECT_JOB "FROM jobs j WHERE study = ? ORDER BY number", "l", number);
    while (more && sql_row(tx, row)) {
        const db_job member = job_of(row);
        more = visit_member(context, &member);
    }
    return sql_end(tx);
}

service_code db_list_studies(db *store, const db_filter *filter, db_study_visitor *visit,
                             void *context, int64_t *next, service_error *error)
{
    sql *tx = sql_read(store, error);
#define STUDIES_WHERE(condition) \
    SELECT_STUDY "WHERE number < ?1 AND " condition \
                 " AND (?3 IS NULL OR instr(search, fold(?3))) ORDER BY number DESC"
    sqlite3_stmt *rows =
        sql_query(tx, filter->by_status ? STUDIES_WHERE("status = ?2") : STUDIES_WHERE("1"), "lss",
                  wanted_before(filter), wanted_status(filter), wanted_text(filter));
    page at = {.room = filter->limit};
    while (page_row(tx, rows, &at)) {
        const db_study study = study_of(rows);
        if (!visit(context, &study))
            at.room = 0;
    }
    *next = at.next;
    return sql_end(tx);
}
