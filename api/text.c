#include "api/text.h"

#include "api/number.h"

#include <math.h>
#include <string.h>

void text_write_csv(FILE *out, const char *text)
{
    const char first = text[strspn(text, " ")];
    const bool formula = first != '\0' && strchr("=+-@\t\r\n", first) != NULL;
    /* Semicolons and tabs too: a spreadsheet in another locale splits at those. */
    if (!formula && !strpbrk(text, "\",;\t\r\n")) {
        fputs(text, out);
        return;
    }
    fputs(formula ? "\"'" : "\"", out);
    for (; *text; text++) {
        if (*text == '"')
            putc('"', out);
        putc(*text, out);
    }
    putc('"', out);
}

void text_write_number(FILE *out, double value, const char *absent)
{
    char text[NUMBER_SIZE];
    if (isfinite(value))
        fwrite(text, 1, number_format(value, text), out);
    else
        fputs(absent, out);
}

void text_write_xml(FILE *out, const char *text)
{
    static const char REPLACEMENT[] = "\xEF\xBF\xBD";
    for (; *text; text++) {
        if (strchr("<>&\"'\t\n\r", *text)) {
            fprintf(out, "&#%d;", *text);
        } else if ((unsigned char)*text < 0x20) {
            fputs(REPLACEMENT, out);
        } else if (strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0) {
            fputs(REPLACEMENT, out);
            text += 2;
        } else {
            putc(*text, out);
        }
    }
}

void text_write_json(FILE *out, const char *text)
{
    putc('"', out);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fprintf(out, "\\%c", *text);
        else if (*text == '\n')
            fputs("\\n", out);
        else if ((unsigned char)*text < 0x20)
            fprintf(out, "\\u%04x", (unsigned)*text);
        else
            putc(*text, out);
    }
    putc('"', out);
}

bool text_finish(FILE *out, api_error *error)
{
    return (fflush(out) == 0 && !ferror(out)) || api_fail_errno(error, "write", "the output");
}
