#include "server/common/flags.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char BYTE_SUFFIXES[] = "KMGT";

bool flags_refuse(const flag_table *table, const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    api_format(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "gemflow %s: %s\nTry 'gemflow %s --help'.\n", table->command, message,
            table->command);
    return false;
}

/* ---- Reading ---- */

/* NaN unless all of the text is a number. */
static double read_number(const flag *option, const char *text)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text)
        return NAN;
    const char *suffix = *end ? strchr(BYTE_SUFFIXES, toupper((unsigned char)*end)) : NULL;
    if (option->type == FLAG_BYTES && suffix) {
        value = floor(ldexp(value, 10 * (int)(suffix - BYTE_SUFFIXES + 1)));
        end++;
    }
    return *end ? NAN : value;
}

static bool store_number(const flag_table *table, const flag *option, const char *text,
                         void *member)
{
    const double value = read_number(option, text);
    const double most = option->type == FLAG_INT ? 1e6 : 1e15;
    const bool whole = option->type != FLAG_REAL;
    if (!(value >= option->least) || (whole && value != floor(value)))
        return flags_refuse(table, "%s takes a %snumber from %g up%s, got \"%s\"", option->name,
                            whole ? "whole " : "", option->least,
                            option->type == FLAG_BYTES ? ", such as 4096 or 64M" : "", text);
    if (value > most)
        return flags_refuse(table, "%s takes at most %.0f, got \"%s\"", option->name, most, text);
    if (option->type == FLAG_INT)
        *(int *)member = (int)value;
    else if (option->type == FLAG_INT64)
        *(int64_t *)member = (int64_t)value;
    else if (option->type == FLAG_REAL)
        *(double *)member = value;
    else
        *(size_t *)member = (size_t)value;
    return true;
}

/* `text` is NULL if the flag came without a value. */
static bool store(const flag_table *table, const flag *option, const char *text, void *options)
{
    void *member = (char *)options + option->offset;
    if (option->type == FLAG_SWITCH) {
        *(bool *)member = true;
        return !text || flags_refuse(table, "%s takes no value", option->name);
    }
    if (!text)
        return flags_refuse(table, "%s needs a value: %s", option->name, option->value);
    if (option->type != FLAG_TEXT)
        return store_number(table, option, text, member);
    *(const char **)member = text;
    return *text || flags_refuse(table, "%s must not be empty", option->name);
}

static const flag *find_flag(const flag_table *table, const char *name, size_t length)
{
    for (const flag *option = table->flags; option < table->flags + table->count; option++)
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            return option;
    return NULL;
}

static bool take_operand(const flag_table *table, const char *word, flag_line *line)
{
    if (!table->operand)
        return flags_refuse(table, "\"%s\" belongs to no option", word);
    if (line->operand)
        return flags_refuse(table, "one %s at a time; got \"%s\" and \"%s\"", table->operand,
                            line->operand, word);
    line->operand = word;
    return true;
}

/* Moves `at` on to the flag's value, if that is a word of its own. */
static bool take_flag(const flag_table *table, char ***at, void *options)
{
    const char *word = **at;
    const char *next = (*at)[1];
    const size_t length = strcspn(word, "=");
    const flag *option = find_flag(table, word, length);
    if (!option) /* its value is not shown, as it may be a secret */
        return flags_refuse(table, "unknown option \"%.*s\"", (int)length, word);
    if (word[length])
        return store(table, option, word + length + 1, options);
    const bool valued = option->type != FLAG_SWITCH && next && strncmp(next, "--", 2) != 0;
    return store(table, option, valued ? *++*at : NULL, options);
}

/* ---- The help ---- */

static double number_in(const flag *option, const void *member)
{
    if (option->type == FLAG_INT)
        return *(const int *)member;
    if (option->type == FLAG_INT64)
        return (double)*(const int64_t *)member;
    return option->type == FLAG_REAL ? *(const double *)member : (double)*(const size_t *)member;
}

static void print_default(const flag *option, const void *member)
{
    if (option->type == FLAG_TEXT && *(const char *const *)member)
        printf(" [%s]", *(const char *const *)member);
    if (option->type == FLAG_TEXT || option->type == FLAG_SWITCH)
        return;
    double value = number_in(option, member);
    int power = 0;
    for (; option->type == FLAG_BYTES && fmod(value, 1024) == 0 && BYTE_SUFFIXES[power]; power++)
        value /= 1024;
    if (value > 0)
        printf(" [%.10g%.1s]", value, power ? &BYTE_SUFFIXES[power - 1] : "");
}

static void print_flag(const flag *option, const void *defaults)
{
    enum { HELP_COLUMN = 30 };
    const int width = printf("  %s %s", option->name, option->value);
    printf("%*s", HELP_COLUMN - width, "");
    for (const char *at = option->help; *at; at++)
        printf("%c%*s", *at, *at == '\n' ? HELP_COLUMN : 0, "");
    print_default(option, (const char *)defaults + option->offset);
    putchar('\n');
}

static void print_help(const flag_table *table, const void *defaults)
{
    puts(table->opening);
    for (const flag *option = table->flags; option < table->flags + table->count; option++) {
        if (option->type == FLAG_HEADING)
            printf("\n%s\n", option->name);
        else if (option->help)
            print_flag(option, defaults);
    }
    if (table->closing)
        printf("\n%s\n", table->closing);
}

/* ---- The whole line ---- */

bool flags_parse(const flag_table *table, int argc, char **argv, const void *defaults,
                 void *options, flag_line *line)
{
    *line = (flag_line){0};
    bool good = true;
    bool past_flags = false;
    for (char **at = argv + 1; good && !line->help && at < argv + argc; at++) {
        if (past_flags || (*at)[0] != '-' || strcmp(*at, "-") == 0)
            good = take_operand(table, *at, line);
        else if (strcmp(*at, "--") == 0)
            past_flags = true;
        else if (strcmp(*at, "--help") == 0 || strcmp(*at, "-h") == 0)
            line->help = true;
        else
            good = take_flag(table, &at, options);
    }
    if (line->help)
        print_help(table, defaults);
    return good;
}
