/* The .typ2 format of the FVCA5 benchmark:
 *
 *     Vertices            a count, then x and y on each line
 *     cells               a count, then for each cell its number of corners and their numbers,
 *                         from 1; the heading may also be "Control volumes"
 *
 * Any further section, such as "centers", is not needed. */
#include "engine/formats/meshes/formats.h"

#include <ctype.h>
#include <inttypes.h>

static bool starts_number(gf_span word)
{
    return word.length > 0 && (isdigit((unsigned char)word.at[0]) || word.at[0] == '-' ||
                               word.at[0] == '+' || word.at[0] == '.');
}

static bool find_vertices(gf_reader *reader)
{
    while (gf_find_heading(reader, "vertices"))
        if (gf_at_line_end(reader) || starts_number(gf_peek_word(reader)))
            return true;
    return false;
}

gf_match gf_typ2_match(gf_reader *reader)
{
    return find_vertices(reader) ? GF_MATCH_TEXT : GF_MATCH_NONE;
}

static void read_vertices(gf_reader *reader)
{
    const int count =
        gf_reader_count(reader, gf_read_integer(reader, "the number of vertices"), 4, "vertices");
    for (int v = 0; v < count && gf_reader_ok(reader); v++) {
        const gf_span next = gf_peek_word(reader);
        if (gf_span_is(next, "cells") || gf_span_is(next, "control")) {
            gf_reader_fail(reader, "the file announces %d vertices, but lists %d", count, v);
            return;
        }
        const double x = gf_read_real(reader, "the x of a vertex");
        if (gf_at_line_end(reader) && gf_peek_word(reader).length > 0)
            gf_reader_fail(reader, "vertex %d has no y", v + 1);
        const double y = gf_read_real(reader, "the y of a vertex");
        const double z = gf_at_line_end(reader) ? 0 : gf_read_real(reader, "the end of the line");
        if (!gf_at_line_end(reader))
            gf_reader_expected(reader, "the end of the line", gf_read_word(reader));
        gf_reader_vertex(reader, x, y, z);
    }
}

/* Fortran wraps long lists, so a cell may go on over several lines. */
static void read_cell(gf_reader *reader)
{
    const int corners = gf_reader_count(
        reader, gf_read_integer(reader, "a cell's number of corners"), 2, "corners");
    const int64_t line = reader->line;
    for (int k = 0; k < corners && gf_reader_ok(reader); k++) {
        const int64_t vertex = gf_read_integer(reader, "a vertex number");
        if (vertex < 1 || vertex > reader->draft.vertices)
            gf_reader_fail(reader, "cell %d uses vertex %" PRId64 ", but they run from 1 to %d",
                           reader->draft.cells, vertex, reader->draft.vertices);
        gf_reader_corner(reader, (int)(vertex - 1));
    }
    if (!gf_at_line_end(reader)) {
        reader->line = line;
        gf_reader_fail(reader, "cell %d does not list the %d corners that it announces",
                       reader->draft.cells, corners);
    }
    gf_reader_close_cell(reader, line);
}

static void refuse_surplus(gf_reader *reader, int count, const char *things)
{
    if (starts_number(gf_peek_word(reader))) {
        gf_read_word(reader);
        gf_reader_fail(reader, "the file lists more than the %d %s that it announces", count,
                       things);
    }
}

void gf_typ2_read(gf_reader *reader)
{
    reader->draft.label_kind = "line";
    find_vertices(reader);
    read_vertices(reader);
    refuse_surplus(reader, reader->draft.vertices, "vertices");

    const gf_span heading = gf_read_word(reader);
    if (gf_span_is(heading, "control"))
        gf_read_keyword(reader, "volumes");
    else if (!gf_span_is(heading, "cells"))
        gf_reader_expected(reader, "the heading \"cells\"", heading);
    const int count =
        gf_reader_count(reader, gf_read_integer(reader, "the number of cells"), 8, "cells");
    for (int cell = 0; cell < count && gf_reader_ok(reader); cell++) {
        if (!starts_number(gf_peek_word(reader)))
            gf_reader_fail(reader, "the file announces %d cells, but lists %d: is it cut off?",
                           count, cell);
        read_cell(reader);
    }
    refuse_surplus(reader, count, "cells");
}
