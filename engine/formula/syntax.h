/* Checks a formula as people type it, and spells it as muParser wants it.
 *
 * muParser's own messages cannot serve: its C interface returns them in one buffer that all threads
 * share, and it takes "x = 3", "1,5" and "0 < x < 1" to mean what no user does. */
#ifndef GF_SYNTAX_H
#define GF_SYNTAX_H

#include "engine/base/base.h"

enum { GF_FORMULA_LENGTH = 16000 };

typedef char gf_spelling[GF_FORMULA_LENGTH + 1];

gf_status gf_formula_spell(const char *text, const char *variables, gf_spelling spelling,
                           gf_error *error);

#endif
