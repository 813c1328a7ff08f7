/* Names the binary formats that people give in place of text. */
#ifndef GF_BINARY_FORMATS_H
#define GF_BINARY_FORMATS_H

#include "engine/base/base.h"

/* What the file is and what to do about it, to follow "it is"; NULL if it is none of them. */
const char *gf_binary_format(gf_file file);

#endif
