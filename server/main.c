/* gemflow: chooses a command. */
#include "engine/gemflow.h"
#include "server/common/commands.h"

#include <stdio.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

static const struct {
    const char *name;
    command_main *run;
    const char *purpose;
} COMMANDS[] = {
    {"serve", serve_command, "start the daemon: the API, the queue and the dashboard"},
    {"run", run_command, "run one case without a daemon"},
    {"submit", submit_command, "run a case or a study on a daemon, and wait for it"},
    {"backup", backup_command, "copy a data folder, safely while it is in use"},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof COMMANDS[0] };

static void print_usage(FILE *out)
{
    fputs("Usage: gemflow COMMAND [OPTIONS]\n\n"
          "Simulates miscible displacement and solute transport in porous media.\n\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(out, "  %-10s %s\n", COMMANDS[i].name, COMMANDS[i].purpose);
    fputs("\n'gemflow COMMAND --help' lists a command's options; 'gemflow --version' shows the\n"
          "release and the numerical libraries in use.\n",
          out);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    const char *name = argv[1];
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return COMMANDS[i].run(argc - 1, argv + 1);
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return 0;
    }
    if (strcmp(name, "--version") == 0 || strcmp(name, "version") == 0) {
        char libraries[512];
        printf("gemflow %s\n%s\n", GF_VERSION, gf_libraries(libraries, sizeof libraries));
        return 0;
    }
    fprintf(stderr, "gemflow: unknown command \"%s\"\n\n", name);
    print_usage(stderr);
    return EXIT_USAGE;
}
