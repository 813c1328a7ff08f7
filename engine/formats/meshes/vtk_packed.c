/* Binary arrays in VTK's XML files. One is stored as
 *
 *     its size in bytes, the bytes;                                       or, compressed, as
 *     the number of blocks, their unpacked size, that of the last (0 if it is a whole one),
 *     each block's stored size, the blocks.
 *
 * In base64 the sizes and the bytes may be encoded apart, with padding between them. */
#include "engine/formats/meshes/vtk.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Deflate cannot shrink anything by more than this. */
enum { MAX_DEFLATE_RATIO = 1032 };

typedef struct stream {
    gf_reader *reader;
    gf_vtk_packing *packing;
    const char *what, *at, *end;
    bool base64;
    unsigned bits, bit_count; /* decoded, and not yet taken */
} stream;

static int base64_value(char c)
{
    if (c >= 'A' && c <= 'Z')
        return c - 'A';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + 26;
    if (c >= '0' && c <= '9')
        return c - '0' + 52;
    if (c == '+' || c == '/')
        return c == '+' ? 62 : 63;
    return -1;
}

/* Returns how many bytes it could decode. */
static size_t decode_base64(stream *in, unsigned char *bytes, size_t size)
{
    size_t done = 0;
    for (; done < size && in->at < in->end; in->at++) {
        const int value = base64_value(*in->at);
        if (*in->at == '=')
            in->bit_count = 0;
        else if (value < 0 && (unsigned char)*in->at > ' ')
            break;
        if (value < 0)
            continue;
        in->bits = (in->bits & 0xFFU) << 6U | (unsigned)value;
        in->bit_count += 6;
        if (in->bit_count >= 8) {
            in->bit_count -= 8;
            bytes[done++] = (unsigned char)(in->bits >> in->bit_count);
        }
    }
    return done;
}

/* Arrays that each claim the same bytes could make a small file any size, hence `unread`. */
static bool holds(stream *in, double size)
{
    if (size > (double)(in->end - in->at) || size > (double)in->packing->unread)
        gf_reader_fail(in->reader, "the data of the %s is cut off, or its size is wrong", in->what);
    return gf_reader_ok(in->reader);
}

static bool take(stream *in, void *bytes, size_t size)
{
    if (!holds(in, (double)size))
        return false;
    in->packing->unread -= size;
    if (!in->base64) {
        memcpy(bytes, in->at, size);
        in->at += size;
    } else if (decode_base64(in, bytes, size) < size) {
        gf_reader_fail(in->reader, "the data of the %s is cut off, or is not base64", in->what);
    }
    return gf_reader_ok(in->reader);
}

static double take_size(stream *in)
{
    unsigned char bytes[8] = {0};
    return take(in, bytes, in->packing->header.size)
               ? gf_unpack_number(bytes, in->packing->header, in->reader->swapped)
               : 0;
}

static bool has_size(stream *in, double found, size_t expected)
{
    if (found != (double)expected)
        gf_reader_fail(in->reader, "the %s take %.0f bytes, but their count asks for %zu", in->what,
                       found, expected);
    return gf_reader_ok(in->reader);
}

static unsigned char *take_bytes(stream *in, double size)
{
    unsigned char *bytes = NULL;
    if (holds(in, size) && gf_reader_fits(in->reader, GF_NEW(bytes, size)))
        take(in, bytes, (size_t)size);
    return bytes;
}

static void inflate_block(stream *in, double stored, unsigned char *bytes, size_t size)
{
    unsigned char *packed = take_bytes(in, stored);
    uLongf length = size;
    if (gf_reader_ok(in->reader)) {
        const int result = uncompress(bytes, &length, packed, (uLong)stored);
        if (gf_reader_fits(in->reader, result != Z_MEM_ERROR) && (result != Z_OK || length != size))
            gf_reader_fail(in->reader, "the compressed data of the %s is damaged", in->what);
    }
    free(packed);
}

static unsigned char *take_compressed(stream *in, size_t size)
{
    const double blocks = take_size(in), whole = take_size(in), partial = take_size(in);
    const double last = partial > 0 ? partial : whole;
    if (!has_size(in, blocks > 0 ? (blocks - 1) * whole + last : 0, size) ||
        !holds(in, (double)size / MAX_DEFLATE_RATIO))
        return NULL;
    const gf_number_type header = in->packing->header;
    unsigned char *stored = take_bytes(in, blocks * (double)header.size), *bytes = NULL;
    if (gf_reader_ok(in->reader))
        gf_reader_fits(in->reader, GF_NEW(bytes, size));
    for (size_t k = 0, done = 0; gf_reader_ok(in->reader) && k < (size_t)blocks; k++) {
        const size_t length = (size_t)(k + 1 < (size_t)blocks ? whole : last);
        inflate_block(in, gf_unpack_number(stored + k * header.size, header, in->reader->swapped),
                      bytes + done, length);
        done += length;
    }
    free(stored);
    return bytes;
}

static bool may_unpack(gf_reader *reader, gf_vtk_packing *packing, size_t count)
{
    const size_t limit = reader->limits.unpacked_bytes;
    packing->unpacked += count * sizeof(double);
    if (limit > 0 && packing->unpacked > limit && gf_reader_ok(reader))
        reader->status = gf_fail(reader->error, GF_LIMIT,
                                 "the file unpacks to at least %zu bytes, but the limit is %zu",
                                 packing->unpacked, limit);
    return gf_reader_ok(reader);
}

void gf_vtk_unpack(gf_reader *reader, gf_vtk_packing *packing, gf_span data, bool base64,
                   gf_number_type type, size_t count, const char *what, gf_vtk_array *array)
{
    stream in = {reader, packing, what, data.at, data.at + data.length, base64, 0, 0};
    const size_t size = count * type.size;
    unsigned char *bytes = NULL;
    if (packing->compressed && may_unpack(reader, packing, count))
        bytes = take_compressed(&in, size);
    else if (has_size(&in, take_size(&in), size))
        bytes = take_bytes(&in, (double)size);
    if (bytes && gf_vtk_array_create(reader, array, count))
        for (size_t k = 0; k < count; k++)
            array->values[k] = gf_unpack_number(bytes + k * type.size, type, reader->swapped);
    free(bytes);
}
