#include "engine/formats/properties/grdecl_lexer.h"

#include <ctype.h>
#include <string.h>

enum { REPEAT_DIGITS = 10, LOOK_AHEAD = 4096 };

static bool starts_comment(const char *at)
{
    return *at == '#' || (at[0] == '-' && at[1] == '-');
}

static size_t separator_length(const gf_grdecl_cursor *cursor, const char *at)
{
    return *at == ';' || (*at == ',' && !cursor->commas_join) ? 1 : gf_space_length(at);
}

static void skip_blanks(gf_grdecl_cursor *cursor)
{
    for (;;) {
        if (starts_comment(cursor->at) || (cursor->cmg && strncmp(cursor->at, "**", 2) == 0))
            cursor->at += strcspn(cursor->at, "\n");
        const size_t length = separator_length(cursor, cursor->at);
        if (!length)
            return;
        cursor->line += *cursor->at == '\n';
        cursor->at += length;
    }
}

/* Eclipse ignores the rest of the line. But a rest that ends in a slash of its own was meant as
 * input, as in "PORO 4*0.2 / PERMX 4*80 /", and to drop it would be a silent misread. */
static void skip_after_slash(gf_grdecl_cursor *cursor)
{
    const char *at = cursor->at;
    size_t length = 0;
    while (at[length] && at[length] != '\n' && !starts_comment(at + length) && length < LOOK_AHEAD)
        length++;
    const gf_span rest = gf_span_trim((gf_span){at, length});
    const bool more = rest.length && !isdigit((unsigned char)*rest.at) &&
                      (rest.at[rest.length - 1] == '/' || length == LOOK_AHEAD);
    if (!more)
        cursor->at += strcspn(at, "\n");
    else if (rest.length > 1 && !cursor->crowded_line)
        cursor->crowded_line = cursor->line;
}

static void split_repeat(gf_grdecl_token *token)
{
    size_t digits = 0;
    size_t repeat = 0;
    for (; digits < REPEAT_DIGITS && isdigit((unsigned char)token->text.at[digits]); digits++)
        repeat = 10 * repeat + (size_t)(token->text.at[digits] - '0');
    if (token->text.at[digits] != '*' || (digits && !repeat))
        return;
    token->repeat = digits ? repeat : 1;
    token->text.at += digits + 1;
    token->text.length -= digits + 1;
}

gf_grdecl_token gf_grdecl_next(gf_grdecl_cursor *cursor)
{
    skip_blanks(cursor);
    const char *start = cursor->at;
    gf_grdecl_token token = {GF_GRDECL_END, {start, 0}, 1, cursor->line};
    if (!*start)
        return token;
    if (*start == '/') {
        cursor->at++;
        if (!cursor->cmg)
            skip_after_slash(cursor);
        return (gf_grdecl_token){GF_GRDECL_SLASH, {start, 1}, 1, token.line};
    }
    if (*start == '\'' || *start == '"') {
        const size_t length = strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
        cursor->at += 1 + length + (start[1 + length] == *start);
        return (gf_grdecl_token){GF_GRDECL_QUOTED, gf_span_trim((gf_span){start + 1, length}), 1,
                                 token.line};
    }
    if (cursor->cmg && *start == '*' && isalpha((unsigned char)start[1]))
        token.text.at = ++start;
    const char *end = start;
    while (*end && *end != '/' && !starts_comment(end) && !separator_length(cursor, end))
        end++;
    cursor->at = end;
    token.text.length = (size_t)(end - start);
    token.kind = isalpha((unsigned char)*start) ? GF_GRDECL_WORD : GF_GRDECL_VALUE;
    if (token.kind == GF_GRDECL_VALUE && !(cursor->cmg && *start == '*'))
        split_repeat(&token);
    return token;
}

gf_grdecl_token gf_grdecl_peek(gf_grdecl_cursor cursor)
{
    return gf_grdecl_next(&cursor);
}
