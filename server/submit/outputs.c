#include "server/submit/outputs.h"

#include "api/document.h"
#include "server/run/files.h"

enum { OF_DONE_JOB = 1, OF_FAILED_JOB = 2, OF_STUDY = 4, OF_REPORTED_STUDY = 8 };

/* What stdout shows comes last, so that it vouches for the rest. out_folder.c lists these too. */
static const struct output {
    const char *name;
    unsigned kinds;
    const char *route;   /* where it is fetched, under the job's or study's route; or */
    const char *pointer; /* what part of its state it is */
} OUTPUTS[] = {
    {"series.csv", OF_DONE_JOB, "/series.csv", NULL},
    {"final.csv", OF_DONE_JOB, "/snapshots/last.csv", NULL},
    {"junit.xml", OF_DONE_JOB | OF_FAILED_JOB | OF_REPORTED_STUDY, "/junit.xml", NULL},
    {"summary.json", OF_DONE_JOB, NULL, "/summary"},
    {"runs.csv", OF_STUDY, "/runs.csv", NULL},
    {"series.json", OF_STUDY, "/series", NULL},
    {"study.json", OF_STUDY, NULL, ""},
};

static bool fetch(client *daemon, const char *route, const char *under, FILE *out, api_error *error)
{
    char path[256];
    snprintf(path, sizeof path, "%s%s", route, under);
    return client_perform(daemon, &(client_call){.path = path, .download = out}, error);
}

bool outputs_save(client *daemon, const char *route, json_t *state, const char *folder,
                  api_error *error)
{
    const bool study = json_object_get(state, "jobs") != NULL;
    const bool done = json_is_object(json_object_get(state, "summary"));
    /* A daemon of release 1.0 has no report for a study. */
    const unsigned reported = document_find(state, "/links/junit") ? OF_REPORTED_STUDY : 0U;
    const unsigned kind = study ? OF_STUDY | reported : done ? OF_DONE_JOB : OF_FAILED_JOB;
    for (const struct output *output = OUTPUTS; output < OUTPUTS + API_COUNT(OUTPUTS); output++) {
        if (!(output->kinds & kind))
            continue;
        atomic_file file;
        if (!atomic_file_begin(&file, folder, output->name, error))
            return false;
        const bool written =
            output->route ? fetch(daemon, route, output->route, file.out, error)
                          : document_save(file.out, document_find(state, output->pointer), error);
        if (!atomic_file_end(&file, written, error))
            return false;
    }
    return true;
}
