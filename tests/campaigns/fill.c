/* fill DATA COUNT: stores that many ended jobs in a data folder, through the daemon's own code and
 * with the summary that is on stdin. Nine in ten belong to studies, and one in 200 has failed. */
#include "server/queue/folder.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUND = 100, MEMBERS = 90 };

static service_code add_round(db *store, long first, service_error *error)
{
    char names[ROUND][48];
    db_new_job jobs[ROUND];
    for (int i = 0; i < ROUND; i++) {
        snprintf(names[i], sizeof names[i], "Quarter five-spot %ld.", first + i);
        jobs[i] = (db_new_job){names[i], "ellam-exact", "{}", i < MEMBERS ? "{}" : NULL};
    }
    const db_new_study study = {"Quarter five-spot", "vary", "{}", jobs, MEMBERS};
    db_receipt receipt;
    db_ids members;
    service_code code = db_add_study(store, &study, NULL, 0, &receipt, &members, error);
    free(members.items);
    for (int i = MEMBERS; i < ROUND && code == SERVICE_OK; i++)
        code = db_add_job(store, &jobs[i], NULL, 0, &receipt, error);
    return code;
}

int main(int argc, char **argv)
{
    static char summary[65536];
    if (argc != 3 || !fgets(summary, sizeof summary, stdin))
        return 2;
    const long count = strtol(argv[2], NULL, 10);
    const db_ending success = {.summary = summary};
    const db_ending failure = {.error = "failed on purpose", .exit_status = 1};
    service_error error = {0};
    folder *data = folder_open(argv[1], &error);
    for (long first = 1; !error.code && first <= count; first += ROUND)
        add_round(data->store, first, &error);
    for (long number = 1; !error.code && number <= count; number++)
        db_end_job(data->store, number, number % 200 == 1 ? &failure : &success, &error);
    folder_close(data);
    if (error.code)
        fprintf(stderr, "fill: %s\n", error.message);
    return error.code != SERVICE_OK;
}
