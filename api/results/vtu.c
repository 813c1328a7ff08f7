/* A snapshot as a VTK XML unstructured grid. Each array is inline base64 of a u64 byte count and
 * the values, which keeps every digit and leaves the file well-formed XML. */
#include "api/number.h"
#include "api/results/store.h"
#include "api/text.h"

#include <nettle/base64.h>
#include <stdlib.h>

enum { VTK_TRIANGLE = 5, VTK_POLYGON = 7, VTK_QUAD = 9 };

typedef struct vtu {
    FILE *out;
    const results *stored;
    size_t index;
    gf_point *vertices;
    struct base64_encode_ctx encoder;
} vtu;

static void encode(vtu *file, const void *data, size_t size)
{
    enum { PIECE = 3072 };
    for (size_t done = 0; done < size; done += PIECE) {
        char text[BASE64_ENCODE_LENGTH(PIECE)];
        const size_t piece = size - done < PIECE ? size - done : PIECE;
        const size_t length =
            base64_encode_update(&file->encoder, text, piece, (const uint8_t *)data + done);
        fwrite(text, 1, length, file->out);
    }
}

static void begin_array(vtu *file, const char *type, const char *name, int components,
                        uint64_t bytes)
{
    fprintf(file->out, "<DataArray type=\"%s\" Name=\"", type);
    text_write_xml(file->out, name);
    putc('"', file->out);
    if (components > 1)
        fprintf(file->out, " NumberOfComponents=\"%d\"", components);
    fputs(" format=\"binary\">", file->out);
    base64_encode_init(&file->encoder);
    encode(file, &bytes, sizeof bytes);
}

static void end_array(vtu *file)
{
    char text[BASE64_ENCODE_FINAL_LENGTH];
    fwrite(text, 1, base64_encode_final(&file->encoder, text), file->out);
    fputs("</DataArray>\n", file->out);
}

/* A stored array, from its item `skipped` on. */
static bool copy_array(vtu *file, const store_array *array, const char *name, size_t skipped,
                       api_error *error)
{
    const size_t size = array->item_size, total = array->count;
    begin_array(file, size == sizeof(double) ? "Float64" : "Int32", name, 1,
                (total - skipped) * size);
    for (size_t first = skipped; first < total && !ferror(file->out); first += STORE_BLOCK) {
        double block[STORE_BLOCK];
        const size_t count = store_block(first, total);
        if (!store_read(file->stored, file->index, array->name, first * size, count * size, block,
                        error))
            return false;
        encode(file, block, count * size);
    }
    end_array(file);
    return true;
}

static void write_points(vtu *file)
{
    const results *stored = file->stored;
    fputs("<Points>\n", file->out);
    begin_array(file, "Float64", "Points", 3, stored->vertices * 3 * sizeof(double));
    for (size_t i = 0; i < stored->vertices; i++) {
        const double point[] = {stored->origin.x + file->vertices[i].x,
                                stored->origin.y + file->vertices[i].y, 0};
        encode(file, point, sizeof point);
    }
    end_array(file);
    fputs("</Points>\n", file->out);
}

/* VTK_QUAD must be convex. */
static bool write_type(void *context, size_t cell, const uint32_t *corners, size_t count,
                       api_error *error)
{
    (void)cell;
    (void)error;
    vtu *file = context;
    uint8_t type = count == 3 ? VTK_TRIANGLE : count == 4 ? VTK_QUAD : VTK_POLYGON;
    for (size_t i = 0; type == VTK_QUAD && i < 4; i++) {
        const gf_point a = file->vertices[corners[i]];
        const gf_point b = file->vertices[corners[(i + 1) % 4]];
        const gf_point c = file->vertices[corners[(i + 2) % 4]];
        if ((b.x - a.x) * (c.y - b.y) <= (b.y - a.y) * (c.x - b.x))
            type = VTK_POLYGON;
    }
    encode(file, &type, 1);
    return true;
}

static bool write_cells(vtu *file, api_error *error)
{
    fputs("<Cells>\n", file->out);
    if (!copy_array(file, store_find(file->stored, "corners"), "connectivity", 0, error) ||
        !copy_array(file, store_find(file->stored, "cell_start"), "offsets", 1, error))
        return false;
    begin_array(file, "UInt8", "types", 1, file->stored->cells);
    if (!outlines_visit(file->stored, write_type, file, error))
        return false;
    end_array(file);
    fputs("</Cells>\n", file->out);
    return true;
}

static bool write_velocity(vtu *file, api_error *error)
{
    const results *stored = file->stored;
    begin_array(file, "Float64", "velocity", 3, stored->cells * 3 * sizeof(double));
    for (size_t first = 0; first < stored->cells; first += STORE_BLOCK) {
        double x[STORE_BLOCK];
        double y[STORE_BLOCK];
        const size_t count = store_block(first, stored->cells);
        if (!store_read_numbers(stored, file->index, "velocity_x", first, count, x, error) ||
            !store_read_numbers(stored, file->index, "velocity_y", first, count, y, error))
            return false;
        for (size_t i = 0; i < count; i++)
            encode(file, (const double[]){x[i], y[i], 0}, 3 * sizeof(double));
    }
    end_array(file);
    return true;
}

static bool write_cell_data(vtu *file, api_error *error)
{
    const store_set scalars = {STORE_PER_CELL, .except = "x,y,velocity_x,velocity_y"};
    fputs("<CellData Scalars=\"concentration\" Vectors=\"velocity\">\n", file->out);
    STORE_EACH (array, file->stored, scalars)
        if (!copy_array(file, array, array->name, 0, error))
            return false;
    if (!write_velocity(file, error))
        return false;
    fputs("</CellData>\n", file->out);
    return true;
}

bool results_write_vtu(FILE *out, const results *stored, size_t index,
                       const results_options *options, api_error *error)
{
    (void)options;
    if (!store_select(stored, index, NULL, STORE_PER_CELL, &(store_set){0}, error) ||
        !store_verify(stored, index, (store_set){.kinds = STORE_OUTLINE}, error))
        return false;
    vtu file = {out, stored, index, .vertices = outlines_read_vertices(stored, error)};
    if (!file.vertices)
        return false;
    fprintf(out,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" "
            "header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n"
            "<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">"
            "%s</DataArray>\n</FieldData>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
            number_text(store_time(stored, index)).text, stored->vertices, stored->cells);
    write_points(&file);
    const bool good = write_cells(&file, error) && write_cell_data(&file, error);
    free(file.vertices);
    if (good)
        fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", out);
    return good && text_finish(out, error);
}
