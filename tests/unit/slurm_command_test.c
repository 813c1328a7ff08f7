/* Reading what Slurm's commands print, in the words of releases 22.05 to 26.05. */
#include "server/queue/slurm_command.h"
#include "tests/support/assertions.h"

#include <stdio.h>

static void exit_codes_are_read_in_both_forms(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        int exit_status, signal;
    } codes[] = {{"0", 0, 0},   {"256", 1, 0},     {"1024", 4, 0}, {"32512", 127, 0},
                 {"9", -1, 9},  {"139", -1, 11},   {"0:0", 0, 0},  {"1:0", 1, 0},
                 {"4:0", 4, 0}, {"127:0", 127, 0}, {"0:9", -1, 9}, {"0:11", -1, 11},
                 {"", 0, 0}};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
        char line[64], *output = line;
        snprintf(line, sizeof line, "17_3|FAILED|%s|gemflow-1-2\n", codes[i].text);
        slurm_entry entry;
        assert_true(slurm_next_entry(&output, &entry));
        assert_int_equal(entry.exit_status, codes[i].exit_status);
        assert_int_equal(entry.signal, codes[i].signal);
        assert_int_equal(entry.place, 3);
        assert_string_equal(entry.batch, "gemflow-1-2");
    }
}

#define FAILED "sbatch: error: Batch job submission failed: "

static void refusals_are_told_apart(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        slurm_refusal refusal;
    } answers[] = {
        {FAILED "Invalid job array specification\n", SLURM_ARRAY_TOO_LARGE},
        {"sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying\n",
         SLURM_NO_ROOM},
        {"sbatch: error: Slurm job queue full, sleeping and retrying\n", SLURM_NO_ROOM},
        {FAILED "MaxJobCount limit reached\n", SLURM_NO_ROOM},
        {"sbatch: error: QOSMaxSubmitJobPerUserLimit\n" FAILED
         "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)\n",
         SLURM_NO_ROOM},
        {FAILED "Socket timed out on send/recv operation\n", SLURM_UNEXPLAINED},
    };
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++)
        assert_int_equal(slurm_read_refusal(answers[i].text), answers[i].refusal);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exit_codes_are_read_in_both_forms),
        cmocka_unit_test(refusals_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
