/* Command lines, read and explained from a table.
 *
 * A flag is written --name VALUE or --name=VALUE, and always in full: an abbreviation that worked
 * in one release could become ambiguous in the next. The last of a repeated flag counts. */
#ifndef SERVER_FLAGS_H
#define SERVER_FLAGS_H

#include "api/error.h"

#include <stdint.h>

/* By the type of the member that the value goes into. */
typedef enum flag_type {
    FLAG_HEADING, /* no flag: its name is a line of the help */
    FLAG_SWITCH,  /* bool; it takes no value */
    FLAG_TEXT,    /* const char *, pointing into argv; never empty */
    FLAG_INT,
    FLAG_INT64,
    FLAG_COUNT, /* size_t */
    FLAG_BYTES, /* size_t, with a suffix */
    FLAG_REAL
} flag_type;

typedef struct flag {
    const char *name, *value;
    flag_type type;
    size_t offset;    /* of the member, in the command's options */
    double least;     /* for a number */
    const char *help; /* may have several lines; NULL keeps the flag out of the help */
} flag;

typedef struct flag_table {
    const char *command;
    const char *operand;           /* what the one word that is no flag names, or NULL for none */
    const char *opening, *closing; /* of the help, before and after the flags */
    const flag *flags;
    size_t count;
} flag_table;

typedef struct flag_line {
    const char *operand; /* or NULL */
    bool help;           /* the help was printed, and nothing after --help or -h was read */
} flag_line;

/* Stores the flags' values in `options`, which starts as a copy of `defaults`. argv[0] is the
 * command's name. False, after a message, for a bad command line. If asked, it prints the help on
 * stdout, with the defaults that are not 0 or NULL. */
bool flags_parse(const flag_table *table, int argc, char **argv, const void *defaults,
                 void *options, flag_line *line);

/* Says on stderr what is wrong with the command line. Returns false. */
bool flags_refuse(const flag_table *table, const char *format, ...) API_PRINTF(2);

#endif
