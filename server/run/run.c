/* `gemflow run`: one case from the command line, a check of one, or a worker on a job's folder. */
#include "server/common/commands.h"

#include "server/common/process.h"
#include "server/run/memory.h"
#include "server/run/modes.h"
#include "server/run/out_folder.h"

#include <signal.h>

int run_command(int argc, char **argv)
{
    run_options options;
    const bool understood = run_options_parse(argc, argv, &options);
    if (understood && options.help)
        return JOB_EXIT_DONE;
    out_folder_withdraw_reports(argc, argv);
    if (!understood)
        return JOB_EXIT_BAD_INPUT;
    /* Past a limit on the size of files, a write should fail as it does on a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    process_reserve_heap();
    memory_guard_json(&options);
    simulation run = simulation_begin(&options);
    const job_exit status = options.job     ? run_worker(&run)
                            : options.check ? run_check(&run)
                                            : run_direct(&run);
    simulation_end(&run);
    return (int)status;
}
