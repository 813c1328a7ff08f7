#include "server/common/token.h"

#include "engine/gemflow.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool token_take(const char *text, const char *source, char token[TOKEN_SIZE], api_error *error)
{
    static const char SPACE[] = " \t\r\n";
    text += strspn(text, SPACE);
    size_t length = 0;
    while (isprint((unsigned char)text[length]))
        length++;
    if (text[length + strspn(text + length, SPACE)] || length >= TOKEN_SIZE)
        return api_fail(error, API_BAD_OPTION,
                        "the token in %s must be one line of under %d ASCII characters", source,
                        TOKEN_SIZE);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length == 0)
        return api_fail(error, API_BAD_OPTION, "the token in %s is empty", source);
    snprintf(token, TOKEN_SIZE, "%.*s", (int)length, text);
    return true;
}

bool token_read(const char *path, char token[TOKEN_SIZE], api_error *error)
{
    char bytes[8 * TOKEN_SIZE];
    FILE *file = fopen(path, "re");
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    const bool read = (file && !ferror(file)) || api_fail_errno(error, "read the token file", path);
    if (file)
        fclose(file);
    if (!read)
        return false;
    char *text = NULL;
    gf_error decoding;
    if (gf_text_decode((gf_file){bytes, size, path}, &text, &size, &decoding) != GF_OK)
        return api_fail(error, API_BAD_OPTION, "the token file %s does not hold text", path);
    const bool taken = token_take(text, path, token, error);
    free(text);
    return taken;
}
