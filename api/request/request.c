/* A request as a whole: its keys, then its limits, then what the engine can say without a mesh. */
#include "api/request/parser.h"

#include <stdlib.h>
#include <string.h>

bool request_is_upload_id(const char *text)
{
    return strspn(text, "0123456789abcdef") == 64 && text[64] == '\0';
}

void request_add_error(json_t *errors, const char *pointer, const char *detail)
{
    json_array_append_new(errors, json_pack("{s:o, s:o}", "pointer", document_string(pointer),
                                            "detail", document_string(detail)));
}

char *request_errors_text(const json_t *errors, const char *separator)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return NULL;
    for (size_t i = 0; i < json_array_size(errors); i++) {
        const json_t *error = json_array_get(errors, i);
        const char *pointer = json_string_value(json_object_get(error, "pointer"));
        fprintf(out, "%s%s%s%s", i > 0 ? separator : "", pointer, pointer[0] ? ": " : "",
                json_string_value(json_object_get(error, "detail")));
    }
    if (fclose(out) == 0)
        return text;
    free(text);
    return NULL;
}

/* Whether the balance of the rates can be judged: no well or boundary has an error but in its name
 * or its position. */
static bool flow_is_known(const parser *p)
{
    for (size_t i = 0; i < json_array_size(p->errors); i++) {
        const char *pointer =
            json_string_value(json_object_get(json_array_get(p->errors, i), "pointer"));
        const bool of_flow =
            strstr(pointer, "/wells") == pointer || strstr(pointer, "/boundaries") == pointer;
        if (of_flow && !strstr(pointer, "/name") && !strstr(pointer, "/at"))
            return false;
    }
    return true;
}

/* Whether the engine's complaint about `pointer` may only be the echo of a refused value. */
static bool is_echo(const parser *p, const char *pointer)
{
    if (pointer[0] == '\0')
        return json_array_size(p->errors) > 0;
    return strcmp(pointer, "/wells") == 0 ? !flow_is_known(p) : parser_refused(p, pointer);
}

static void check_case(parser *p)
{
    enum { CAPACITY = 32 };
    if (parser_has_given_up(p) || (p->undecided & FOR_MISCIBLE))
        return;
    gf_error *found = calloc(CAPACITY, sizeof *found);
    json_t *fresh = json_array();
    p->out_of_memory |= !found || !fresh;
    const size_t count = found ? gf_case_check(&p->parsed->problem, found, CAPACITY) : 0;
    for (size_t i = 0; i < count && i < CAPACITY; i++)
        if (!is_echo(p, found[i].key))
            request_add_error(fresh, found[i].key, found[i].message);
    json_array_extend(p->errors, fresh);
    json_decref(fresh);
    free(found);
}

static void read_request(parser *p, const request_limits *limits)
{
    request *parsed = p->parsed;
    parsed->name = "";
    parsed->warnings = json_array();
    parsed->limits = *limits;
    parsed->problem = gf_case_defaults();
    parsed->problem.limits = (gf_limits){
        .cells = limits->cells, .unpacked_bytes = limits->unpacked_bytes, .steps = limits->steps};
    /* Readers only take references, but jansson's calls for that take no const. */
    json_t *document = (json_t *)p->document;
    if (!json_is_object(document)) {
        parser_expected(p, "a JSON object that describes a case", document);
        return;
    }
    if (json_object_get(document, "base")) {
        parser_refuse(p, "base",
                      "this is a study, not one case; send it to POST /api/v1/studies, or run it "
                      "with `gemflow submit`");
        return;
    }
    parsed->filled = read_object(p, &(parser_key){.members = REQUEST_KEYS}, document, parsed);
    parsed->method = parsed->problem.scheme.method;
    check_limits(p);
    check_case(p);
}

request *request_parse(const json_t *document, const request_options *options, json_t **errors)
{
    parser p = {.parsed = calloc(1, sizeof *p.parsed),
                .document = document,
                .paths = options->paths,
                .errors = json_array(),
                .excused = json_array()};
    p.out_of_memory = !p.parsed || !p.errors;
    if (!p.out_of_memory)
        read_request(&p, &options->limits);
    const bool refused = json_array_size(p.errors) > 0;
    *errors = refused && !p.out_of_memory ? json_incref(p.errors) : NULL;
    json_decref(p.errors);
    json_decref(p.excused);
    if (!refused && !p.out_of_memory)
        return p.parsed;
    request_destroy(p.parsed);
    return NULL;
}

void request_destroy(request *parsed)
{
    if (!parsed)
        return;
    json_decref(parsed->filled);
    json_decref(parsed->warnings);
    parser_free_blocks(parsed->blocks);
    free(parsed->files);
    free(parsed);
}
