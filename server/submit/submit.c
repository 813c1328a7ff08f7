/* `gemflow submit`: read the case, upload its files, queue it, wait for its end, fetch its results.
 */
#include "server/common/commands.h"

#include "api/job_folder.h"
#include "api/request.h"
#include "api/summary.h"
#include "server/common/messages.h"
#include "server/run/files.h"
#include "server/run/out_folder.h"
#include "server/run/progress.h"
#include "server/submit/options.h"
#include "server/submit/outputs.h"
#include "server/submit/uploads.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

typedef struct remote_run {
    const submit_options *options;
    client *daemon;
    json_t *document;
    bool study;
    json_t *faults;  /* {"pointer", "detail"} for each thing wrong with the case */
    char route[128]; /* of the job or study, once it is queued */
    json_t *state;   /* what the daemon last said of it */
} remote_run;

static const char *text_at(const json_t *object, const char *pointer)
{
    const char *text = json_string_value(document_find(object, pointer));
    return text ? text : "";
}

static double number_at(const json_t *object, const char *pointer)
{
    return document_real(document_find(object, pointer));
}

static bool has_status(const json_t *state, const char *status)
{
    return strcmp(text_at(state, "/status"), status) == 0;
}

/* ---- Sending ---- */

static bool read_case(remote_run *sent, api_error *error)
{
    const char *path = sent->options->case_file;
    const bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "stdin" : path;
    size_t size = 0;
    void *bytes = file_read(piped ? NULL : path, name, &size, error);
    if (!bytes)
        return false;
    document_error syntax;
    sent->document = document_parse(bytes, size, &syntax);
    free(bytes);
    sent->study = json_object_get(sent->document, "base") != NULL;
    return sent->document || api_fail(error, API_BAD_OPTION, "%s, line %d, column %d: %s", name,
                                      syntax.line, syntax.column, syntax.message);
}

static bool post_case(remote_run *sent, const char *collection, api_error *error)
{
    uint64_t random[2];
    if (getentropy(random, sizeof random) != 0)
        return api_fail_errno(error, "make", "an idempotency key");
    char key[2 * sizeof random + 1];
    snprintf(key, sizeof key, "%016" PRIx64 "%016" PRIx64, random[0], random[1]);

    char *text = document_text(sent->document, DOCUMENT_COMPACT);
    FILE *body = text ? fmemopen(text, strlen(text), "r") : NULL;
    if (body) {
        const client_call call = {collection, body,
                                  .key = sent->options->key ? sent->options->key : key};
        sent->state = client_json(sent->daemon, &call, error);
        json_array_extend(sent->faults, json_object_get(client_problem(sent->daemon), "errors"));
        fclose(body);
    } else {
        (void)api_no_memory(error);
    }
    free(text);
    return sent->state != NULL;
}

static bool queue_case(remote_run *sent, api_error *error)
{
    const char *collection = sent->study ? "/studies" : "/jobs";
    if (!uploads_send(sent->daemon, sent->options->case_file, sent->document, sent->faults,
                      error) ||
        json_array_size(sent->faults) > 0 || !post_case(sent, collection, error))
        return false;
    const char *id = text_at(sent->state, "/id");
    if (!id[0])
        return api_fail(error, API_SYSTEM, "%s is not a gemflow daemon: its answer has no id",
                        client_url(sent->daemon));
    snprintf(sent->route, sizeof sent->route, "%s/%s", collection, id);
    fprintf(stderr, "gemflow: queued as %s" CLIENT_API_ROOT "%s\n", client_url(sent->daemon),
            sent->route);
    return true;
}

/* ---- Waiting ---- */

/* A terminal gets the bar; a log gets a line for each tenth. A study shows its mean so far. */
static void show_progress(const remote_run *sent, progress_bar *bar, int *tenths_shown)
{
    const double progress = number_at(sent->state, "/progress");
    if (!has_status(sent->state, "running") || !(progress >= 0 && progress <= 1))
        return;
    progress_show(
        bar, progress,
        number_at(sent->state, sent->study ? "/statistics/recovery/mean" : "/recovery"),
        number_at(sent->state, sent->study ? "/statistics/mass_error/max" : "/mass_error"));
    if (!bar->terminal && (int)(10 * progress) > *tenths_shown) {
        *tenths_shown = (int)(10 * progress);
        fprintf(stderr, "gemflow: running, %d%%\n", (int)(100 * progress));
    }
}

/* Each call returns at the end, or after its wait: nothing is missed when one has to be repeated.
 */
static bool await_end(remote_run *sent, api_error *error)
{
    char path[sizeof sent->route + 16];
    snprintf(path, sizeof path, "%s?wait=%s", sent->route, sent->study ? "2" : "0.5");
    progress_bar bar = {0};
    int tenths_shown = -1;
    while (has_status(sent->state, "queued") || has_status(sent->state, "running")) {
        show_progress(sent, &bar, &tenths_shown);
        json_decref(sent->state);
        sent->state = client_json(sent->daemon, &(client_call){.path = path}, error);
    }
    progress_end(&bar);
    return sent->state != NULL;
}

/* ---- The end ---- */

static job_exit judge_job(const json_t *job)
{
    const json_t *summary = json_object_get(job, "summary");
    const json_t *errors = json_object_get(job, "errors");
    if (has_status(job, "succeeded")) {
        messages_print_summary(summary);
        return summary_is_unmet(summary) ? JOB_EXIT_UNMET : JOB_EXIT_DONE;
    }
    if (json_array_size(errors) > 0)
        messages_print_errors(errors);
    else
        fprintf(stderr, "gemflow: %s\n",
                has_status(job, "cancelled") ? "the job was cancelled" : text_at(job, "/error"));
    return number_at(job, "/exit_status") == JOB_EXIT_BAD_INPUT ? JOB_EXIT_BAD_INPUT
                                                                : JOB_EXIT_FAILED;
}

static job_exit judge_study(const json_t *study)
{
    bool unmet = false;
    const json_t *members = json_object_get(study, "jobs");
    for (size_t k = 0; k < json_array_size(members); k++) {
        const json_t *member = json_array_get(members, k);
        if (has_status(member, "failed") || summary_is_unmet(json_object_get(member, "summary"))) {
            fprintf(stderr, "gemflow: member %zu, job %s:\n", k + 1, text_at(member, "/id"));
            unmet |= judge_job(member) == JOB_EXIT_UNMET;
        }
    }
    /* Also in a log: on stdout they are lost among the members. */
    const json_t *warnings = json_object_get(study, "warnings");
    for (size_t k = 0; k < json_array_size(warnings); k++)
        fprintf(stderr, "gemflow: warning (%s): %s\n",
                json_string_value(json_array_get(json_object_get(study, "warning_codes"), k)),
                json_string_value(json_array_get(warnings, k)));
    if (document_find(study, "/statistics/recovery/converged") == json_false())
        fprintf(stderr, "gemflow: the recovery has not converged: %s\n",
                text_at(study, "/statistics/recovery/reason"));
    if (has_status(study, "cancelled"))
        fputs("gemflow: the study was cancelled\n", stderr);
    if (!has_status(study, "succeeded"))
        return JOB_EXIT_FAILED;
    return unmet ? JOB_EXIT_UNMET : JOB_EXIT_DONE;
}

/* The result is shown even if its files cannot be kept. */
static bool deliver(const remote_run *sent, job_exit *status, api_error *error)
{
    const char *out = sent->options->out;
    const bool saved = !out || outputs_save(sent->daemon, sent->route, sent->state, out, error);
    const json_t *result = sent->study ? sent->state : json_object_get(sent->state, "summary");
    const bool shown = !json_is_object(result) || document_save(stdout, result, error);
    *status = sent->study ? judge_study(sent->state) : judge_job(sent->state);
    return saved && shown;
}

static job_exit give_up(job_exit status, const api_error *error)
{
    fprintf(stderr, "gemflow: %s\n", error->message);
    return status;
}

static job_exit submit(remote_run *sent)
{
    const submit_options *options = sent->options;
    api_error error = {API_SYSTEM, "out of memory"};
    const char *out = options->out;
    const bool readable = read_case(sent, &error);
    if ((out && !out_folder_clear(out, options->case_file, sent->document, &error)) || !readable ||
        (out && !file_make_folders(out, &error)))
        return give_up(JOB_EXIT_BAD_INPUT, &error);

    sent->daemon = client_create(&options->client, &error);
    if (!sent->daemon || !sent->faults || !queue_case(sent, &error)) {
        if (json_array_size(sent->faults) == 0)
            return give_up(error.cause == API_BAD_OPTION ? JOB_EXIT_BAD_INPUT : JOB_EXIT_FAILED,
                           &error);
        messages_print_errors(sent->faults);
        return JOB_EXIT_BAD_INPUT;
    }

    job_exit status = JOB_EXIT_FAILED;
    const bool delivered = await_end(sent, &error) && deliver(sent, &status, &error);
    return delivered ? status : give_up(JOB_EXIT_FAILED, &error);
}

int submit_command(int argc, char **argv)
{
    submit_options options;
    const bool understood = submit_options_parse(argc, argv, &options);
    if (understood && options.help)
        return JOB_EXIT_DONE;
    out_folder_withdraw_reports(argc, argv);
    if (!understood)
        return JOB_EXIT_BAD_INPUT;
    /* Past a limit on the size of files, a write should fail as it does on a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    remote_run sent = {&options, .faults = json_array()};
    const job_exit status = submit(&sent);
    client_destroy(sent.daemon);
    json_decref(sent.document);
    json_decref(sent.faults);
    json_decref(sent.state);
    return (int)status;
}
