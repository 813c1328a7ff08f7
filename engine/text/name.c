#include "engine/text/name.h"

#include "engine/text/decode.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

enum { LONGEST_NAME = 512 };

/* Those of Windows but 1252 itself. */
static const char *const code_pages[GF_CODE_PAGES] = {
    "CP874",  "CP932",  "CP936",  "CP949",  "CP950",  "CP1250", "CP1251",
    "CP1253", "CP1254", "CP1255", "CP1256", "CP1257", "CP1258"};

/* What gf_text_decode() makes of `text` saved in a code page, or NULL. */
static char *read_back(gf_span text, iconv_t converter)
{
    if ((intptr_t)converter == -1)
        return NULL;
    (void)iconv(converter, NULL, NULL, NULL, NULL);
    char saved[LONGEST_NAME];
    char *in = (char *)text.at;
    char *out = saved;
    size_t room = sizeof saved;
    const bool exact = iconv(converter, &in, &text.length, &out, &room) == 0;
    char *spelling = NULL;
    size_t length = 0;
    gf_error ignored;
    if (exact)
        (void)gf_text_decode((gf_file){saved, sizeof saved - room, NULL}, &spelling, &length,
                             &ignored);
    return spelling;
}

static void close_converter(iconv_t converter)
{
    if ((intptr_t)converter != -1)
        iconv_close(converter);
}

gf_name gf_name_create(gf_span text)
{
    gf_name name = {.text = text};
    if (gf_span_is_ascii(text))
        return name;
    name.letters = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    for (size_t i = 0; i < GF_CODE_PAGES; i++) {
        iconv_t converter = iconv_open(code_pages[i], "UTF-8");
        name.spellings[i] = read_back(text, converter);
        close_converter(converter);
    }
    return name;
}

void gf_name_free(gf_name *name)
{
    for (size_t i = 0; i < GF_CODE_PAGES; i++)
        free(name->spellings[i]);
    if (name->letters)
        freelocale(name->letters);
    *name = (gf_name){0};
}

/* Takes a character off the front. Every space is ' ', as the mesh readers make it. */
static uint32_t take_character(gf_span *text)
{
    uint32_t code = ' ';
    size_t length = gf_space_length(text->at);
    if (!length)
        length = gf_read_character(text->at, text->length, &code);
    if (!length || length > text->length) {
        code = (unsigned char)*text->at;
        length = 1;
    }
    *text = (gf_span){text->at + length, text->length - length};
    return code;
}

static uint32_t capital(const gf_name *name, uint32_t code)
{
    if (name->letters)
        return towupper_l(code, name->letters);
    return code < 0x80 ? (uint32_t)toupper((int)code) : code;
}

/* Case counts unless `cases` is given. */
static bool spell_alike(gf_span a, gf_span b, const gf_name *cases)
{
    a = gf_span_trim(a);
    b = gf_span_trim(b);
    while (a.length && b.length) {
        const uint32_t one = take_character(&a);
        const uint32_t other = take_character(&b);
        if (one != other && !(cases && capital(cases, one) == capital(cases, other)))
            return false;
    }
    return a.length == b.length;
}

bool gf_name_matches(const gf_name *name, gf_span found)
{
    /* In the wrong code page, the two cases of a letter are parts of unrelated characters. */
    for (size_t i = 0; i < GF_CODE_PAGES; i++)
        if (name->spellings[i] && spell_alike(gf_span_of(name->spellings[i]), found, NULL))
            return true;
    return spell_alike(name->text, found, name);
}

/* ---- Many names among many ---- */

typedef struct entry {
    uint64_t hash; /* the same for names that differ only in case and spaces */
    const char *text;
    int item;
} entry;

struct gf_name_index {
    entry *entries; /* by hash, then text, then item */
    size_t count;
    gf_name cases; /* only its `letters` */
    bool opened;   /* the converters, which are slow to open and seldom needed */
    iconv_t converters[GF_CODE_PAGES];
};

/* FNV-1a. */
static uint64_t hash_of(const gf_name_index *index, const char *name)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (gf_span rest = gf_span_trim(gf_span_of(name)); rest.length;)
        hash = (hash ^ capital(&index->cases, take_character(&rest))) * 0x100000001B3U;
    return hash;
}

static int compare_entries(const void *first, const void *second)
{
    const entry *a = first, *b = second;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    const int order = strcmp(a->text, b->text);
    return order ? order : (a->item > b->item) - (a->item < b->item);
}

static void release(void *object)
{
    gf_name_index *index = object;
    for (size_t i = 0; index->opened && i < GF_CODE_PAGES; i++)
        close_converter(index->converters[i]);
    gf_name_free(&index->cases);
}

gf_name_index *gf_name_index_create(gf_pool *pool, const char *const *names, int count)
{
    gf_name_index *index;
    if (!GF_OWN(pool, index, 1) || !GF_OWN(pool, index->entries, count) ||
        !gf_pool_defer(pool, release, index))
        return NULL;
    if (count > 0)
        index->cases.letters = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    for (int i = 0; i < count; i++)
        if (names[i])
            index->entries[index->count++] = (entry){hash_of(index, names[i]), names[i], i};
    qsort(index->entries, index->count, sizeof *index->entries, compare_entries);
    return index;
}

/* The place of the first entry that is not before that hash and text. */
static size_t first_from(const gf_name_index *index, uint64_t hash, const char *text)
{
    const entry key = {hash, text, -1};
    size_t low = 0;
    for (size_t high = index->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (compare_entries(&index->entries[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

enum { NONE = -1, SEVERAL = -2 };

/* Adds the matches that are spelt like `spelling` to `found`: an item, NONE or SEVERAL. */
static int add_matches(const gf_name_index *index, const gf_name *name, const char *spelling,
                       int found)
{
    const uint64_t hash = hash_of(index, spelling);
    for (size_t i = first_from(index, hash, "");
         found != SEVERAL && i < index->count && index->entries[i].hash == hash; i++) {
        const entry *candidate = &index->entries[i];
        if (candidate->item != found && gf_name_matches(name, gf_span_of(candidate->text)))
            found = found == NONE ? candidate->item : SEVERAL;
    }
    return found;
}

int gf_name_index_find(gf_name_index *index, const char *text)
{
    const size_t place = first_from(index, hash_of(index, text), text);
    if (place < index->count && strcmp(index->entries[place].text, text) == 0)
        return index->entries[place].item;
    gf_name name = {.text = gf_span_of(text)};
    if (!gf_span_is_ascii(name.text)) {
        for (size_t i = 0; i < GF_CODE_PAGES; i++) {
            if (!index->opened)
                index->converters[i] = iconv_open(code_pages[i], "UTF-8");
            name.spellings[i] = read_back(name.text, index->converters[i]);
        }
        index->opened = true;
        name.letters = index->cases.letters;
    }
    int found = add_matches(index, &name, text, NONE);
    for (size_t i = 0; i < GF_CODE_PAGES; i++)
        if (name.spellings[i])
            found = add_matches(index, &name, name.spellings[i], found);
    name.letters = (locale_t)0; /* borrowed */
    gf_name_free(&name);
    return found < 0 ? -1 : found;
}
