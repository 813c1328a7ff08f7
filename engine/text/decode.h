/* What the engine knows of encodings besides gf_text_decode(). */
#ifndef GF_DECODE_H
#define GF_DECODE_H

#include "engine/base/base.h"

/* Whether gf_text_decode() has to assume Windows-1252 for some of the file. Its ASCII is then right
 * in any Windows code page, but for the second bytes of East Asian characters. */
bool gf_text_has_code_page(gf_file file);

/* The bytes of the well-formed UTF-8 character at `at`, which is `*code`; 0 if there is none. */
size_t gf_read_character(const char *at, size_t left, uint32_t *code);

/* What the file is and what to do about it, to follow "it is"; NULL if it is none of them. */
const char *gf_binary_format(gf_file file);

#endif
