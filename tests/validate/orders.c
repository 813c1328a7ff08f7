/* Prints each scheme's errors against four known solutions as the mesh and the step are halved. */
#include "tests/support/paper_cases.h"

#include <stdio.h>
#include <stdlib.h>

enum { LEVELS = 3, COARSEST = 16, MAX_METHODS = 16 };

typedef struct series {
    const paper_solution *solution;
    const char *method;
    double l1_error[LEVELS];
    gf_error error;
} series;

static bool print_series(const series *s)
{
    const double *e = s->l1_error;
    printf("| %-12s | %-11s |", s->solution->name, s->method);
    if (s->error.status != GF_OK) {
        printf(" FAILED: %s |\n", s->error.message);
        return false;
    }
    printf(" %.2e | %.2e | %.2e | %5.2f |\n", e[0], e[1], e[2], log2(e[1] / e[2]));
    return true;
}

static bool applies(const paper_solution *solution, const char *method)
{
    gf_boundary inflow;
    const gf_case input = paper_solution_case(solution, NULL, COARSEST, method, &inflow);
    return gf_case_check(&input, &(gf_error){0}, 1) == 0;
}

int main(void)
{
    static series all[PAPER_SOLUTIONS * MAX_METHODS];
    int count = 0;
    for (int k = 0; k < PAPER_SOLUTIONS; k++)
        for (size_t m = 0; m < MAX_METHODS && gf_method_name(m); m++)
            if (applies(&paper_solutions[k], gf_method_name(m)))
                all[count++] = (series){&paper_solutions[k], gf_method_name(m), {0}, {0}};

#pragma omp parallel for schedule(dynamic)
    for (int i = count - 1; i >= 0; i--)
        for (int level = 0; level < LEVELS; level++)
            all[i].l1_error[level] =
                paper_solution_error(all[i].solution, GF_GRID_CARTESIAN, COARSEST << level,
                                     all[i].method, &all[i].error);

    puts("\nConvergence: relative L1 errors on square grids, with the step in proportion.\n\n"
         "| Solution | Scheme | 16 x 16 | 32 x 32 | 64 x 64 | Order |\n|---|---|--:|--:|--:|--:|");
    bool ran = true;
    for (int i = 0; i < count; i++)
        ran &= print_series(&all[i]);
    return ran ? EXIT_SUCCESS : EXIT_FAILURE;
}
