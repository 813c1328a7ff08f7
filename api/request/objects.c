/* Objects by their tables of keys, and arrays of them. */
#include "api/request/parser.h"

#include <string.h>

static const struct {
    unsigned scope;
    const char *text;
} SCOPE_NAMES[] = {
    {FOR_MISCIBLE, "to the miscible model, and \"model\" is \"transport\""},
    {FOR_TRANSPORT, "to the transport model; set \"model\": \"transport\""},
    {FOR_GRID, "to a generated mesh, not with \"file\" or \"vertices\""},
    {FOR_MESH_FILE, "to a mesh from a \"file\""},
    {FOR_MESH_FILE | FOR_INLINE_MESH,
     "to a mesh from a \"file\" or \"vertices\"; a generated one has a \"size\""},
    {FOR_INLINE_MESH, "to a mesh written out in the request, not with \"file\""},
    {FOR_FIELD_FILE, "to a field from a \"file\""},
    {FOR_EXACT_SCHEME, "to the method ellam-exact"},
    {FOR_PAPER_SCHEME, "to the methods ellam, gem, mmoc and mmocaa"},
};

static const parser_key *find_key(const parser_key *keys, const char *name)
{
    for (; keys && keys->name; keys++)
        if (strcmp(keys->name, name) == 0)
            return keys;
    return NULL;
}

/* The part of a request that has a key of this name, or NULL. */
static const char *find_section(const char *name)
{
    for (const parser_key *section = REQUEST_KEYS; section->name; section++)
        if (find_key(section->members, name))
            return section->name;
    return NULL;
}

/* Returns the key that was probably meant, or NULL. */
static const parser_key *refuse_unknown(parser *p, const parser_key *keys, const char *name)
{
    spelling search = {.typed = name};
    for (const parser_key *key = keys; key->name; key++)
        spelling_try(&search, key->name);
    const char *section = find_section(name);
    if (spelling_is_close(&search) && (!section || search.distance < 2)) {
        parser_refuse(p, name, "unknown key \"%.80s\"; did you mean \"%s\"?", name, search.nearest);
        return find_key(keys, search.nearest);
    }
    if (keys != REQUEST_KEYS && find_key(REQUEST_KEYS, name))
        parser_refuse(p, name, "unknown key \"%s\" here; it belongs at the top level", name);
    else if (section)
        parser_refuse(p, name, "unknown key \"%s\" here; there is one in \"%s\". Known here: %s",
                      name, section, search.known);
    else
        parser_refuse(p, name, "unknown key \"%.80s\"; the nearest is \"%s\". Known here: %s", name,
                      search.nearest, search.known);
    return NULL;
}

/* Returns a bit for each key of the table that seems to be there, but misspelt. */
static uint64_t refuse_unknown_keys(parser *p, const parser_key *keys, json_t *object)
{
    uint64_t misspelt = 0;
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach(object, name, member)
    {
        if (parser_has_given_up(p))
            break;
        const parser_key *meant = find_key(keys, name) ? NULL : refuse_unknown(p, keys, name);
        if (meant)
            misspelt |= (uint64_t)1 << (meant - keys);
    }
    return misspelt;
}

static void read_member(parser *p, const parser_key *key, json_t *value, char *base, json_t *filled)
{
    const size_t mark = parser_enter(p, key->name);
    parser_set(p, filled, key->name, key->read(p, key, value, base + key->offset));
    parser_leave(p, mark);
}

static void read_default(parser *p, const parser_key *key, char *base, json_t *filled)
{
    json_t *value = json_loads(key->fallback, JSON_DECODE_ANY, NULL);
    if (value)
        read_member(p, key, value, base, filled);
    else
        p->out_of_memory = true;
    json_decref(value);
}

static bool is_default(const parser_key *key, const json_t *value)
{
    json_t *usual = json_loads(key->fallback, JSON_DECODE_ANY, NULL);
    const bool same = json_equal(value, usual) || document_real(value) == document_real(usual);
    json_decref(usual);
    return same;
}

static void read_misplaced(parser *p, const parser_key *key, json_t *value, json_t *filled)
{
    const char *scope = "elsewhere";
    for (size_t i = 0; i < API_COUNT(SCOPE_NAMES); i++)
        if (SCOPE_NAMES[i].scope == key->only)
            scope = SCOPE_NAMES[i].text;
    if (key->elsewhere == MISPLACED_WARNED) {
        /* No table fills anything larger than a request. */
        char *unused = parser_allocate(p, 1, sizeof(request));
        if (unused)
            read_member(p, key, value, unused, filled);
        parser_warn(p, "unused-key", "%s/%s is not used: it applies only %s.", p->pointer,
                    key->name, scope);
    } else if (key->elsewhere == MISPLACED_REFUSED || !is_default(key, value)) {
        parser_refuse(p, key->name, "applies only %s", scope);
    }
}

json_t *read_object(parser *p, const parser_key *key, json_t *value, void *target)
{
    if (!json_is_object(value))
        return parser_expected(p, "an object", value);
    const uint64_t misspelt = refuse_unknown_keys(p, key->members, value);
    json_t *filled = json_object();
    for (const parser_key *member = key->members; member->name; member++) {
        json_t *given = json_object_get(value, member->name);
        const bool applies = !member->only || (p->scopes & member->only);
        const bool meant = misspelt >> (member - key->members) & 1;
        if (given && (applies || (p->undecided & member->only)))
            read_member(p, member, given, target, filled);
        else if (given)
            read_misplaced(p, member, given, filled);
        else if (meant)
            parser_excuse(p, member->name);
        else if (applies && member->fallback)
            read_default(p, member, target, filled);
        else if (applies && member->required)
            parser_refuse(p, member->name, "is required");
    }
    return filled;
}

void *read_items(parser *p, const parser_key *key, json_t *value, parser_reader *read, size_t size,
                 size_t *count, json_t **filled)
{
    enum { MOST_ITEMS = 10000 };
    *filled = NULL;
    if (!json_is_array(value) || json_array_size(value) > MOST_ITEMS) {
        parser_expected(p, json_is_array(value) ? "at most 10000 items" : "an array", value);
        return NULL;
    }
    char *items = parser_allocate(p, json_array_size(value), size);
    if (!items)
        return NULL;
    *filled = json_array();
    for (*count = 0; *count < json_array_size(value) && !parser_has_given_up(p); ++*count) {
        const size_t mark = parser_enter_item(p, *count);
        json_t *item = read(p, key, json_array_get(value, *count), items + *count * size);
        p->out_of_memory |= json_array_append_new(*filled, item ? item : json_null()) != 0;
        parser_leave(p, mark);
    }
    return items;
}
