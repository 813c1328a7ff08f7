/* Finds a name from the request among those of a file, such as its headings or groups.
 *
 * A file in a Windows code page does not say which, and a few names are too little text to tell, so
 * it is decoded as Windows-1252. The name that is sought settles the matter: it is written in each
 * code page and decoded in the same way, and any of those spellings is a match. */
#ifndef GF_NAME_H
#define GF_NAME_H

#include "engine/base/pool.h"
#include "engine/text/scan.h"

#include <locale.h>

enum { GF_CODE_PAGES = 13 };

typedef struct gf_name {
    gf_span text;
    char *spellings[GF_CODE_PAGES]; /* NULL where a code page lacks its characters */
    locale_t letters;               /* knows cases beyond ASCII; may be null */
} gf_name;

/* Borrows `text`. */
gf_name gf_name_create(gf_span text);
void gf_name_free(gf_name *name);

/* Whether `found` is the name, but for its case, its kinds of space or its code page. */
bool gf_name_matches(const gf_name *name, gf_span found);

/* For finding many names in one list, each in a time that hardly grows with the list. */
typedef struct gf_name_index gf_name_index;

/* Borrows the texts of names[count], and leaves out those that are NULL. NULL without memory. */
gf_name_index *gf_name_index_create(gf_pool *pool, const char *const *names, int count);

/* The place of the first name that is `text`, or else of the only one that matches it; or -1. */
int gf_name_index_find(gf_name_index *index, const char *text);

#endif
