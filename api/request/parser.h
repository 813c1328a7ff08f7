/* Inside the request parser. A request is described by tables of keys. Each key has a reader, which
 * checks a value, stores it in the case, and returns what the filled-in request shows for it.
 *
 * A reader that refuses a value records why and goes on, so that all errors are found in one pass.
 * It leaves something harmless in its target, since the engine's checks still look at the case. */
#ifndef API_REQUEST_PARSER_H
#define API_REQUEST_PARSER_H

#include "api/error.h"
#include "api/request.h"
#include "api/spelling.h"

/* So that one mistake made in every item of an array gives a few errors. */
enum { MOST_REPORTED = 5 };

/* When a key applies. */
typedef enum parser_scope {
    FOR_MISCIBLE = 1 << 0,
    FOR_TRANSPORT = 1 << 1,
    FOR_GRID = 1 << 2,
    FOR_MESH_FILE = 1 << 3,
    FOR_INLINE_MESH = 1 << 4,
    FOR_FIELD_FILE = 1 << 5,
    FOR_EXACT_SCHEME = 1 << 6,
    FOR_PAPER_SCHEME = 1 << 7
} parser_scope;

/* What becomes of a key that is given where it does not apply. */
typedef enum parser_misplaced {
    MISPLACED_REFUSED,
    MISPLACED_UNLESS_DEFAULT, /* refused, but its default asks for nothing and is passed over */
    MISPLACED_WARNED          /* checked and kept, but the case is the same without it */
} parser_misplaced;

typedef struct parser {
    request *parsed;
    const json_t *document;
    bool paths;
    json_t *errors;
    json_t *excused; /* as `errors`, but not reported: keys that are there, but misspelt */
    bool out_of_memory;
    unsigned scopes;    /* those in force */
    unsigned undecided; /* those that an error left open: their keys may come or not */
    size_t base_cells;  /* before refinement; 0 if unknown */
    char pointer[512];  /* of the value being read */
} parser;

typedef struct parser_range {
    double low, high;
    bool above;       /* `low` itself is outside */
    const char *text; /* follows "must be" */
} parser_range;

extern const parser_range RANGE_POSITIVE, RANGE_NOT_NEGATIVE, RANGE_FRACTION;

typedef struct parser_key parser_key;

/* Returns a new reference, or NULL if the value is refused. */
typedef json_t *parser_reader(parser *p, const parser_key *key, json_t *value, void *target);

/* A table of these ends with an empty one. */
struct parser_key {
    const char *name;
    parser_reader *read;
    size_t offset;        /* of the target, in the struct that the table fills */
    const char *fallback; /* the default, as JSON */
    bool required;
    unsigned only; /* in any of these scopes; 0: always */
    parser_misplaced elsewhere;
    const parser_range *range;  /* of numbers; NULL: any */
    const char *variables;      /* that a formula may use */
    const char *const *choices; /* in the order of their enum; ends with NULL */
    const parser_key *members;  /* of an object, or of each object in an array */
};

/* ---- parser.c: position, errors and memory ---- */

/* These extend the pointer, and return a mark for parser_leave(). */
size_t parser_enter(parser *p, const char *name);
size_t parser_enter_item(parser *p, size_t index);
void parser_leave(parser *p, size_t mark);

/* Records an error at the pointer, or at its member `name` unless that is NULL. Returns NULL. */
json_t *parser_refuse(parser *p, const char *name, const char *format, ...) API_PRINTF(3);

/* Records "must be EXPECTED, got VALUE". Returns NULL. */
json_t *parser_expected(parser *p, const char *expected, const json_t *value);

/* Adds to the request's warnings. `code` is a stable name in kebab case. */
void parser_warn(parser *p, const char *code, const char *format, ...) API_PRINTF(3);

/* Notes that the member `name` is missing, but that another error has said so. */
void parser_excuse(parser *p, const char *name);
bool parser_is_excused(parser *p, const char *name);

/* Whether an error was recorded or excused at `pointer`, above it or below it. */
bool parser_refused(const parser *p, const char *pointer);

/* Whether reading on is of no use: memory ran out, or the list of errors is full. */
bool parser_has_given_up(const parser *p);

/* Zeroed memory that the request owns. */
void *parser_allocate(parser *p, size_t count, size_t size);
const char *parser_keep_text(parser *p, const char *text);
void parser_free_blocks(struct request_block *blocks);

/* Sets a member and takes `value`. NULL is memory that ran out, unless a value was refused. */
void parser_set(parser *p, json_t *object, const char *name, json_t *value);

/* ---- objects.c ---- */

/* Reads `key->members`. Unlike other readers it returns what it could read of an object. */
parser_reader read_object;

/* Reads each item with `read`, into `*count` new structs of `size` bytes, and returns those. */
void *read_items(parser *p, const parser_key *key, json_t *value, parser_reader *read, size_t size,
                 size_t *count, json_t **filled);

/* ---- values.c ---- */

bool parser_in_range(const parser_range *range, double number);

/* Into double, int, bool, const char *, gf_point, an enum, const char * and gf_file. */
parser_reader read_number, read_integer, read_boolean, read_text, read_point, read_choice,
    read_formula, read_file;

/* ---- The parts of a request, each in its own file ---- */

parser_reader read_field, read_flags, read_number_or_formula, read_tensor; /* fields.c */
parser_reader read_mesh;                                                   /* mesh.c */
parser_reader read_wells, read_boundaries, read_probes;                    /* places.c */
parser_reader read_scheme;                                                 /* scheme.c */
parser_reader read_expect;                                                 /* expect.c */
extern const parser_key MESH_KEYS[], WELL_KEYS[], BOUNDARY_KEYS[], PROBE_KEYS[], SCHEME_KEYS[];
extern const parser_key REQUEST_KEYS[]; /* keys.c */

/* ---- limits.c ---- */

/* Once the request has been read. */
void check_limits(parser *p);

#endif
