#include "server/submit/options.h"

#include "server/common/flags.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_SERVER "http://127.0.0.1:8080"

/* A daemon that has never answered is more often a wrong address than a restart. */
enum { FIRST_PATIENCE = 5, PATIENCE = 300 };

/* What the command line says, before the environment has its turn. */
typedef struct flag_values {
    const char *server, *token_file, *token, *out, *authorities, *key;
    double patience; /* below 0 if it is not given */
} flag_values;

static const flag_values NOTHING = {.patience = -1};

#define AT(member) offsetof(flag_values, member)

/* clang-format off */
static const flag FLAGS[] = {
    {.name = "Options:"},
    {"--server", "URL", FLAG_TEXT, AT(server), 0, "default: $GEMFLOW_SERVER, or " DEFAULT_SERVER},
    {"--token-file", "FILE", FLAG_TEXT, AT(token_file), 0, "the daemon's token; default: the one in $GEMFLOW_TOKEN"},
    {"--out", "DIR", FLAG_TEXT, AT(out), 0, "also write summary.json, series.csv, final.csv and junit.xml;\n"
                                            "for a study, study.json, runs.csv, series.json and junit.xml"},
    {"--cacert", "FILE", FLAG_TEXT, AT(authorities), 0, "for https: trust these certificates, not the system's"},
    {"--retry-seconds", "S", FLAG_REAL, AT(patience), 0, "how long to wait for a daemon that is down or full;\n"
                                                         "default: 300, or 5 if it has never answered"},
    {"--idempotency-key", "KEY", FLAG_TEXT, AT(key), 0, "join the job of an earlier submission with this key"},
    {"--token", "TOKEN", FLAG_TEXT, AT(token), 0, NULL}, /* only to say why there is none */
};
/* clang-format on */

static const flag_table TABLE = {
    .command = "submit",
    .operand = "case or study",
    .opening =
        "Usage: gemflow submit CASE.json [--server URL] [--out DIR]\n\n"
        "Runs a case or a study on a daemon, and prints its summary. Uploads the files that it\n"
        "names, which are relative to it. CASE.json may be - for stdin.",
    .closing =
        "Exit status: 0 done, 1 the run failed or the daemon could not be used, 2 bad input,\n"
        "3 an expectation was not met.",
    .flags = FLAGS,
    .count = API_COUNT(FLAGS)};

/* CI systems set a variable that has no value to "". */
static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

static bool check_key(const char *key)
{
    for (const char *at = key; *at; at++)
        if (!isprint((unsigned char)*at))
            return flags_refuse(&TABLE, "--idempotency-key must be printable ASCII");
    return key[strspn(key, " ")] || flags_refuse(&TABLE, "--idempotency-key must not be blank");
}

static bool find_token(const flag_values *flags, submit_options *options)
{
    if (flags->token)
        return flags_refuse(&TABLE, "other users can read a command line: give the token by "
                                    "--token-file or GEMFLOW_TOKEN");
    const char *text = variable("GEMFLOW_TOKEN");
    if (!flags->token_file && !text)
        return true;
    options->client.token = options->token;
    api_error error;
    return (flags->token_file ? token_read(flags->token_file, options->token, &error)
                              : token_take(text, "GEMFLOW_TOKEN", options->token, &error)) ||
           flags_refuse(&TABLE, "%s", error.message);
}

bool submit_options_parse(int argc, char **argv, submit_options *options)
{
    flag_values flags = NOTHING;
    flag_line line;
    if (!flags_parse(&TABLE, argc, argv, &NOTHING, &flags, &line))
        return false;
    const char *server = flags.server ? flags.server : variable("GEMFLOW_SERVER");
    const bool patient = flags.patience >= 0;
    *options =
        (submit_options){.case_file = line.operand,
                         .out = flags.out,
                         .key = flags.key,
                         .help = line.help,
                         .client = {.server = server ? server : DEFAULT_SERVER,
                                    .authorities = flags.authorities,
                                    .first_patience = patient ? flags.patience : FIRST_PATIENCE,
                                    .patience = patient ? flags.patience : PATIENCE}};
    if (line.help)
        return true;
    if (!line.operand)
        return flags_refuse(&TABLE, "name one case or study, by its JSON file");
    return (!flags.key || check_key(flags.key)) && find_token(&flags, options);
}
