/* The database on real files: migrations, lists, events, and a disk that takes no more. */
#include "db/sql.h"
#include "server/common/embed.h"
#include "server/queue/disk.h"
#include "server/queue/folder.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include <cmocka.h>
#include <sqlite3.h>

typedef struct fixture {
    char root[64], path[PATH_MAX];
    db *store;
    service_error error;
} fixture;

#define assert_ok(call) assert_int_equal(call, SERVICE_OK)

static int set_up(void **state)
{
    fixture *f = calloc(1, sizeof *f);
    assert_non_null(f);
    *state = f;
    snprintf(f->root, sizeof f->root, "/tmp/gemflow-db-XXXXXX");
    assert_non_null(mkdtemp(f->root));
    disk_join(f->path, f->root, FOLDER_DATABASE);
    return folder_open_database(f->root, true, &f->store, &f->error) != SERVICE_OK;
}

static int tear_down(void **state)
{
    fixture *f = *state;
    db_close(f->store);
    const bool removed = disk_remove(f->root);
    free(f);
    return !removed;
}

static int64_t ask(const fixture *f, const char *text)
{
    sqlite3 *handle = NULL;
    sqlite3_stmt *statement = NULL;
    assert_int_equal(sqlite3_open(f->path, &handle), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(handle, text, -1, &statement, NULL), SQLITE_OK);
    const int64_t value =
        sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : -1;
    sqlite3_finalize(statement);
    sqlite3_close(handle);
    return value;
}

static db_receipt add(fixture *f, const char *name)
{
    db_receipt receipt;
    const db_new_job job = {.name = name, .method = "upwind", .request = "{}"};
    assert_ok(db_add_job(f->store, &job, NULL, 0, &receipt, &f->error));
    return receipt;
}

static service_code add_study(fixture *f, size_t count, int64_t max_queued, db_receipt *receipt)
{
    db_new_job *members = calloc(count, sizeof *members);
    assert_non_null(members);
    for (size_t i = 0; i < count; i++)
        members[i] = (db_new_job){i % 2 ? "odd member" : "even member", "upwind", "{}", "{}"};
    const db_new_study study = {"sweep", "vary", "{}", members, count};
    db_ids ids;
    const service_code code =
        db_add_study(f->store, &study, NULL, max_queued, receipt, &ids, &f->error);
    free(ids.items);
    free(members);
    return code;
}

static void order(fixture *f, db_action *commit, db_kind kind, const char *id, size_t changes)
{
    db_ids changed;
    assert_ok(commit(f->store, kind, id, &changed, &f->error));
    assert_int_equal(changed.count, changes);
    free(changed.items);
}

enum { NOTES_SIZE = 256 };

static void note(char *notes, const char *text)
{
    snprintf(notes + strlen(notes), NOTES_SIZE - strlen(notes), "%s;", text);
}

static bool note_name(void *notes, const db_job *job)
{
    note(notes, job->name);
    return true;
}

static int64_t assert_page(fixture *f, db_filter filter, const char *expected)
{
    char notes[NOTES_SIZE] = "";
    int64_t next = -1;
    filter.limit = filter.limit ? filter.limit : 10;
    assert_ok(db_list_jobs(f->store, &filter, note_name, notes, &next, &f->error));
    assert_string_equal(notes, expected);
    return next;
}

/* ---- Versions ---- */

static service_code reopen(fixture *f, const char *extra_migration)
{
    size_t count = 0;
    const embed_file *files = embed_list("db/migrations/", &count);
    const char *texts[64];
    for (size_t i = 0; i < count; i++)
        texts[i] = files[i].data;
    if (extra_migration)
        texts[count++] = extra_migration;
    db_close(f->store);
    return db_open(f->path, (db_schema){texts, (int)count}, true, &f->store, &f->error);
}

static void migrates_forwards_and_refuses_to_go_back(void **state)
{
    fixture *f = *state;
    const int64_t version = ask(f, "PRAGMA user_version");
    add(f, "kept");
    assert_ok(reopen(f, "ALTER TABLE jobs ADD COLUMN colour INTEGER DEFAULT 7"));
    assert_int_equal(ask(f, "PRAGMA user_version"), version + 1);
    assert_int_equal(ask(f, "SELECT colour FROM jobs"), 7);
    assert_page(f, (db_filter){0}, "kept;");
    assert_int_equal(reopen(f, NULL), SERVICE_FAILED);
    assert_non_null(strstr(f->error.message, "newer"));
    assert_int_equal(ask(f, "PRAGMA user_version"), version + 1);
}

static void a_migration_that_fails_changes_nothing(void **state)
{
    fixture *f = *state;
    add(f, "kept");
    assert_int_equal(reopen(f, "DELETE FROM jobs; SELECT nonsense"), SERVICE_FAILED);
    assert_ok(reopen(f, NULL));
    assert_page(f, (db_filter){0}, "kept;");
}

static void refuses_a_foreign_database(void **state)
{
    fixture *f = *state;
    ask(f, "PRAGMA application_id = 1");
    assert_int_equal(reopen(f, NULL), SERVICE_FAILED);
    assert_non_null(strstr(f->error.message, "not a gemflow database"));
}

/* ---- Lists ---- */

static void pages_are_stable_while_jobs_come_and_go(void **state)
{
    fixture *f = *state;
    add(f, "a");
    add(f, "b");
    const db_receipt third = add(f, "c");
    add(f, "d");
    const int64_t next = assert_page(f, (db_filter){.limit = 2}, "d;c;");
    add(f, "e");
    order(f, db_delete, DB_JOB, third.id, 1);
    assert_int_equal(assert_page(f, (db_filter){.limit = 2, .before = next}, "b;a;"), 0);
}

static void a_read_does_not_wait_for_a_writer(void **state)
{
    fixture *f = *state;
    add(f, "before");
    service_error error;
    sql *tx = sql_write(f->store, true, &error);
    sql_run(tx, "UPDATE jobs SET name = 'after'", "");
    assert_page(f, (db_filter){0}, "before;");
    assert_ok(sql_end(tx));
    assert_page(f, (db_filter){0}, "after;");
}

static void assert_searches(fixture *f, db_filter filter)
{
    static const char *const searches[][2] = {{"FIVE-sp", "Five-spot;"},
                                              {"ölfeld", "ÖLFELD Süd;"},
                                              {"SÜ", "ÖLFELD Süd;"},
                                              {"油田", "大庆油田;"},
                                              {"%", "10% \"a_b\" OR*;"},
                                              {"\"a_b\" or*", "10% \"a_b\" OR*;"},
                                              {"f_ve", ""},
                                              {"spot five", ""},
                                              {"' --", ""}};
    for (size_t i = 0; i < sizeof searches / sizeof *searches; i++) {
        filter.text = searches[i][0];
        assert_page(f, filter, searches[i][1]);
    }
}

static void text_is_found_literally_in_any_case(void **state)
{
    fixture *f = *state;
    const db_receipt first = add(f, "Five-spot");
    add(f, "ÖLFELD Süd");
    add(f, "大庆油田");
    add(f, "10% \"a_b\" OR*");
    db_receipt study;
    for (int round = 0; round < 2; round++) {
        assert_searches(f, (db_filter){0});
        assert_searches(f, (db_filter){.by_status = true, .status = DB_QUEUED});
        assert_searches(f, (db_filter){.singles = true});
        assert_ok(add_study(f, 2100, 0, &study));
    }
    order(f, db_cancel, DB_JOB, first.id, 1);
    for (int length = 1; length <= 3; length++) { /* the status leads, as the text is common */
        char text[4];
        snprintf(text, sizeof text, "%.*s", length, "VE-");
        assert_page(f, (db_filter){.text = text, .by_status = true, .status = DB_CANCELLED},
                    "Five-spot;");
    }
    assert_page(f, (db_filter){.text = first.id}, "Five-spot;");
    assert_page(f, (db_filter){.text = "Five", .by_status = true, .status = DB_RUNNING}, "");
    assert_page(f, (db_filter){.text = "Five", .study = study.id}, "");
    assert_page(f, (db_filter){.text = "even m", .study = study.id, .limit = 2},
                "even member;even member;");
}

/* ---- Events and studies ---- */

static bool note_event(void *notes, const db_event *event)
{
    note(notes, event->job ? db_status_name(event->job->status) : event->data);
    return true;
}

static void nothing_follows_the_last_status(void **state)
{
    fixture *f = *state;
    const db_receipt job = add(f, "");
    const db_event step = {.type = DB_EVENT_STEP, .data = "step"};
    const db_progress progress = {.events = &step, .count = 1};
    for (int round = 0; round < 2; round++) {
        assert_ok(db_start_job(f->store, 1, &f->error));
        assert_ok(db_record(f->store, 1, &progress, &f->error));
        assert_ok(db_end_job(f->store, 1, &(db_ending){.summary = round ? NULL : "{}"}, &f->error));
        order(f, db_cancel, DB_JOB, job.id, 0);
    }
    char notes[NOTES_SIZE] = "";
    bool ended = false;
    assert_ok(db_list_events(f->store, job.id, 0, note_event, notes, &ended, &f->error));
    assert_string_equal(notes, "queued;running;step;succeeded;");
    assert_true(ended);
    int64_t counts[DB_STATUS_COUNT];
    assert_ok(db_count_jobs(f->store, counts, &f->error));
    assert_memory_equal(counts, ((int64_t[DB_STATUS_COUNT]){[DB_SUCCEEDED] = 1}), sizeof counts);
}

static bool copy_study(void *copy, const db_study *study)
{
    *(db_study *)copy = *study;
    return true;
}

static void assert_study(fixture *f, const char *id, db_status status, double progress)
{
    db_study study = {0};
    assert_ok(db_get_study(f->store, id, copy_study, NULL, &study, &f->error));
    assert_int_equal(study.status, status);
    assert_true(study.progress == progress);
    assert_int_equal(study.finished_at != 0, db_status_ended(status));
}

static void a_study_follows_its_members(void **state)
{
    fixture *f = *state;
    db_receipt study;
    assert_int_equal(add_study(f, 3, 2, &study), SERVICE_LIMIT);
    assert_int_equal(ask(f, "SELECT (SELECT count(*) FROM studies) + count(*) FROM jobs"), 0);
    assert_ok(add_study(f, 2, 2, &study));
    assert_study(f, study.id, DB_QUEUED, 0);
    const db_event step = {.type = DB_EVENT_STEP, .data = "{}"};
    const db_progress half = {.events = &step, .count = 1, .progress = 0.5};
    assert_ok(db_start_job(f->store, 1, &f->error));
    assert_ok(db_record(f->store, 1, &half, &f->error));
    assert_study(f, study.id, DB_RUNNING, 0.25);
    assert_ok(db_end_job(f->store, 1, &(db_ending){.error = "no"}, &f->error));
    assert_study(f, study.id, DB_RUNNING, 0.5);
    assert_ok(db_end_job(f->store, 2, &(db_ending){.summary = "{}"}, &f->error));
    assert_study(f, study.id, DB_JOB_FAILED, 1);

    order(f, db_delete, DB_STUDY, study.id, 2);
    db_ids trash;
    assert_ok(db_select(f->store, DB_TRASH, 0, &trash, &f->error));
    for (size_t i = 0; i < trash.count; i++)
        assert_ok(db_purge(f->store, trash.items[i], &f->error));
    free(trash.items);
    assert_int_equal(ask(f, "SELECT (SELECT count(*) FROM events) + (SELECT count(*) FROM requests)"
                            "+ (SELECT count(*) FROM job_search) + sum(count) FROM tallies"),
                     0);
}

/* ---- A full disk ---- */

static void a_file_that_cannot_grow_loses_nothing(void **state)
{
    fixture *f = *state;
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){600000, before.rlim_max});
    const db_new_job job = {.name = "n", .request = "{}"};
    db_receipt receipt;
    int accepted = 0;
    while (accepted < 1000 &&
           db_add_job(f->store, &job, NULL, 0, &receipt, &f->error) == SERVICE_OK)
        accepted++;
    setrlimit(RLIMIT_FSIZE, &before);
    assert_in_range(accepted, 1, 999);
    assert_int_equal(f->error.code, SERVICE_DISK_FULL);
    add(f, "after");
    assert_int_equal(ask(f, "SELECT count(*) FROM jobs"), accepted + 1);
    assert_int_equal(ask(f, "SELECT integrity_check = 'ok' FROM pragma_integrity_check"), 1);
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(migrates_forwards_and_refuses_to_go_back),
        TEST(a_migration_that_fails_changes_nothing),
        TEST(refuses_a_foreign_database),
        TEST(pages_are_stable_while_jobs_come_and_go),
        TEST(a_read_does_not_wait_for_a_writer),
        TEST(text_is_found_literally_in_any_case),
        TEST(nothing_follows_the_last_status),
        TEST(a_study_follows_its_members),
        TEST(a_file_that_cannot_grow_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
