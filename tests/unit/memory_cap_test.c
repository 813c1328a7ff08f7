/* The library in a program whose address space is capped. Each trial is a child process. */
#include "tests/support/assertions.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MIB = 1 << 20, PATIENCE_SECONDS = 240, FITTED = 0, OUT_OF_MEMORY = 10, WRONG = 11 };

static gf_field number(double value)
{
    return (gf_field){.kind = GF_FIELD_NUMBER, .number = value};
}

/* A flux of 0.5 for a time of 2 fills 1 of the pore volume of 2.5. */
static void *fill_column(void *outcome)
{
    const gf_grid grid = {.type = GF_GRID_CARTESIAN, .nx = 48, .ny = 48, .size = {10, 1}};
    const gf_boundary ends[] = {
        {.name = "inlet", .where = "left", .flux = number(0.5), .concentration = number(1)},
        {.name = "outlet", .where = "right", .pressure = number(0)},
    };
    gf_case problem = gf_case_defaults();
    problem.porosity = number(0.25);
    problem.permeability.xx = number(1);
    problem.mobility_ratio = 2;
    problem.boundaries = ends;
    problem.boundary_count = 2;
    problem.end = 2;
    problem.step = 0.25;
    gf_error error;
    gf_mesh *mesh = NULL;
    gf_sim *sim = NULL;
    gf_status status = gf_mesh_generate(&grid, &mesh, &error);
    problem.mesh = mesh;
    if (status == GF_OK)
        status = gf_sim_create(&problem, &sim, &error);
    if (status == GF_OK)
        status = gf_sim_start(sim, &error);
    while (status == GF_OK && !gf_sim_finished(sim))
        status = gf_sim_step(sim, &error);
    if (status == GF_OK)
        *(int *)outcome = fabs(gf_sim_report(sim)->recovery - 0.4) < 1e-10 ? FITTED : WRONG;
    else
        *(int *)outcome = status == GF_NO_MEMORY && strstr(error.message, "out of memory")
                              ? OUT_OF_MEMORY
                              : WRONG;
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
    return NULL;
}

static int run_one(void)
{
    int outcome = WRONG;
    fill_column(&outcome);
    return outcome;
}

static int run_one_then_two_at_once(void)
{
    int outcomes[] = {run_one(), WRONG, WRONG};
    pthread_t other;
    if (pthread_create(&other, NULL, fill_column, &outcomes[1]) != 0)
        return WRONG;
    fill_column(&outcomes[2]);
    pthread_join(other, NULL);
    return outcomes[0] | outcomes[1] | outcomes[2];
}

static rlim_t mapped_bytes(void)
{
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    fclose(file);
    return strtoul(line, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
}

/* What `body` returns with this much room. The child leaves by exit(), where OpenBLAS would wait
 * for a thread of its own that found none. */
static int with_room(int mebibytes, int body(void))
{
#ifdef __SANITIZE_ADDRESS__
    print_message("skipped: AddressSanitizer cannot run under a cap on address space\n");
    skip();
#endif
    const rlim_t cap = mapped_bytes() + (rlim_t)mebibytes * MIB;
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        exit(setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}) == 0 ? body() : WRONG);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static int least_room(void)
{
    int room = 0, outcome;
    while ((outcome = with_room(room, run_one)) == OUT_OF_MEMORY && room < 1000)
        room += 3;
    assert_int_equal(outcome, FITTED);
    return room;
}

static void a_run_fits_or_says_that_it_does_not(void **state)
{
    (void)state;
    assert_in_range(least_room(), 128, 250);
}

static void simulations_share_one_buffer_of_openblas(void **state)
{
    (void)state;
    assert_int_equal(with_room(least_room() + 50, run_one_then_two_at_once), FITTED);
}

static void the_work_count_moves_only_with_work(void **state)
{
    (void)state;
    const uint64_t before = gf_work_count();
    assert_int_equal(gf_work_count(), before);
    assert_int_equal(run_one(), FITTED);
    assert_true(gf_work_count() > before);
}

int main(void)
{
    /* The last one loads OpenBLAS into this process, so it must come after the trials. */
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_fits_or_says_that_it_does_not),
        cmocka_unit_test(simulations_share_one_buffer_of_openblas),
        cmocka_unit_test(the_work_count_moves_only_with_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
