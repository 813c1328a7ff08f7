/* A snapshot and the mesh as JSON. */
#include "api/number.h"
#include "api/results/store.h"
#include "api/text.h"

#include <inttypes.h>

static bool write_array(FILE *out, const results *stored, size_t index, const char *name,
                        api_error *error)
{
    putc(',', out);
    text_write_json(out, name);
    fputs(":[", out);
    for (size_t first = 0; first < stored->cells && !ferror(out); first += STORE_BLOCK) {
        double block[STORE_BLOCK];
        const size_t count = store_block(first, stored->cells);
        if (!store_read_numbers(stored, index, name, first, count, block, error))
            return false;
        for (size_t i = 0; i < count; i++) {
            if (first + i > 0)
                putc(',', out);
            text_write_number(out, block[i], "null");
        }
    }
    putc(']', out);
    return true;
}

static bool finish_with_arrays(FILE *out, const results *stored, size_t index, store_set arrays,
                               api_error *error)
{
    STORE_EACH (array, stored, arrays)
        if (!write_array(out, stored, index, array->name, error))
            return false;
    fputs("}\n", out);
    return text_finish(out, error);
}

bool results_write_json(FILE *out, const results *stored, size_t index,
                        const results_options *options, api_error *error)
{
    store_set chosen;
    if (!store_select(stored, index, options ? options->fields : NULL, STORE_PER_CELL, &chosen,
                      error))
        return false;
    fprintf(out, "{\"index\":%zu,\"step\":%" PRIu64 ",\"time\":%s,\"cells\":%zu", index,
            store_slot(stored, index)[SLOT_STEP], number_text(store_time(stored, index)).text,
            stored->cells);
    return finish_with_arrays(out, stored, index, chosen, error);
}

static bool write_vertices(FILE *out, const results *stored, api_error *error)
{
    for (size_t first = 0; first < stored->vertices && !ferror(out); first += STORE_BLOCK) {
        gf_point block[STORE_BLOCK];
        const size_t count = store_block(first, stored->vertices);
        if (!store_read(stored, 0, "vertices", first * sizeof *block, count * sizeof *block, block,
                        error))
            return false;
        for (size_t i = 0; i < count; i++)
            fprintf(out, "%s[%s,%s]", first + i > 0 ? "," : "",
                    number_text(stored->origin.x + block[i].x).text,
                    number_text(stored->origin.y + block[i].y).text);
    }
    return true;
}

static bool write_cell(void *out, size_t cell, const uint32_t *corners, size_t count,
                       api_error *error)
{
    (void)error;
    fputs(cell > 0 ? ",[" : "[", out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%" PRIu32 "%c", corners[i], i + 1 < count ? ',' : ']');
    return true;
}

bool results_write_mesh_json(FILE *out, const results *stored, api_error *error)
{
    if (!store_verify(stored, 0, (store_set){.kinds = STORE_OUTLINE | STORE_FIXED}, error))
        return false;
    fputs("{\"vertices\":[", out);
    if (!write_vertices(out, stored, error))
        return false;
    fputs("],\"cells\":[", out);
    if (!outlines_visit(stored, write_cell, out, error))
        return false;
    putc(']', out);
    return finish_with_arrays(out, stored, 0, (store_set){STORE_FIXED, .except = "x,y"}, error);
}

bool results_write_array_names(FILE *out, const results *stored, api_error *error)
{
    for (unsigned kind = STORE_FIXED; kind <= STORE_STATE; kind <<= 1) {
        fputs(kind == STORE_FIXED ? "{\"fixed\":[" : "],\"state\":[", out);
        size_t written = 0;
        STORE_EACH (array, stored, (store_set){.kinds = kind}) {
            fputs(written++ ? "," : "", out);
            text_write_json(out, array->name);
        }
    }
    fputs("]}\n", out);
    return text_finish(out, error);
}
