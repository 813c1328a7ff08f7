/* What a Gmsh file's nodes, elements and physical groups mean for the mesh. */
#include "engine/formats/meshes/gmsh.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The point, and lines, triangles and quadrangles up to order 10, with and without inner nodes. */
static const gf_gmsh_shape shapes[] = {
    {2, 3, 3},    {3, 4, 4},   {1, 2, 2},   {15, 1, 1},  {8, 2, 3},   {26, 2, 4},  {27, 2, 5},
    {28, 2, 6},   {62, 2, 7},  {63, 2, 8},  {64, 2, 9},  {65, 2, 10}, {66, 2, 11}, {9, 3, 6},
    {20, 3, 9},   {21, 3, 10}, {22, 3, 12}, {23, 3, 15}, {24, 3, 15}, {25, 3, 21}, {42, 3, 28},
    {43, 3, 36},  {44, 3, 45}, {45, 3, 55}, {46, 3, 66}, {52, 3, 18}, {53, 3, 21}, {54, 3, 24},
    {55, 3, 27},  {56, 3, 30}, {10, 4, 9},  {16, 4, 8},  {36, 4, 16}, {37, 4, 25}, {38, 4, 36},
    {39, 4, 12},  {40, 4, 16}, {41, 4, 20}, {47, 4, 49}, {48, 4, 64}, {49, 4, 81}, {50, 4, 100},
    {51, 4, 121}, {57, 4, 24}, {58, 4, 28}, {59, 4, 32}, {60, 4, 36}, {61, 4, 40}};

static const struct {
    int first, last;
} solids[] = {{4, 7}, {11, 14}, {17, 19}, {29, 33}, {71, 75}, {79, 83}, {87, 132}, {137, 137}};

gf_gmsh_shape gf_gmsh_shape_of(gf_gmsh *gmsh, int64_t type)
{
    for (size_t k = 0; k < GF_COUNT(shapes); k++)
        if (shapes[k].type == type)
            return shapes[k];
    for (size_t k = 0; k < GF_COUNT(solids); k++)
        if (type >= solids[k].first && type <= solids[k].last)
            gf_reader_fail(gmsh->reader,
                           "the file has 3-D elements (Gmsh type %" PRId64 "), but the mesh must "
                           "be 2-D: save one plane surface",
                           type);
    gf_reader_fail(gmsh->reader, "element type %" PRId64 " is no line, triangle or quadrangle",
                   type);
    return (gf_gmsh_shape){0};
}

void gf_gmsh_add(gf_gmsh *gmsh, gf_gmsh_table *table, gf_gmsh_entry entry)
{
    if (gf_reader_fits(gmsh->reader, GF_RESERVE(table->entries, table->room, table->count + 1)))
        table->entries[table->count++] = entry;
}

static int compare_entries(const void *left, const void *right)
{
    const gf_gmsh_entry *a = left, *b = right;
    if (a->dimension != b->dimension)
        return a->dimension < b->dimension ? -1 : 1;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

void gf_gmsh_sort(gf_gmsh_table *table)
{
    if (table->count > 1)
        qsort(table->entries, table->count, sizeof *table->entries, compare_entries);
}

size_t gf_gmsh_find(const gf_gmsh_table *table, int dimension, int64_t tag, size_t *first)
{
    const gf_gmsh_entry key = {tag, dimension, 0};
    size_t low = 0, high = table->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (compare_entries(&table->entries[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (high < table->count && compare_entries(&table->entries[high], &key) == 0)
        high++;
    *first = low;
    return high - low;
}

void gf_gmsh_name(gf_gmsh *gmsh, int dimension, int physical, gf_span name)
{
    const size_t place = gmsh->physicals.count;
    if (name.length == 0 ||
        !gf_reader_fits(gmsh->reader, GF_RESERVE(gmsh->names, gmsh->names_room, place + 1)))
        return;
    char *text = NULL;
    size_t length = 0;
    gf_error error;
    /* A binary file has not been decoded as a whole. */
    const gf_status status =
        gf_text_decode((gf_file){name.at, name.length, "a name"}, &text, &length, &error);
    if (gf_reader_fits(gmsh->reader, status != GF_NO_MEMORY) && status != GF_OK)
        gf_reader_expected(gmsh->reader, "the name of a physical group", name);
    gf_gmsh_add(gmsh, &gmsh->physicals, (gf_gmsh_entry){physical, dimension, (int)place});
    if (gf_reader_ok(gmsh->reader))
        gmsh->names[place] = text;
    else
        free(text);
}

void gf_gmsh_index_nodes(gf_gmsh *gmsh)
{
    gf_gmsh_sort(&gmsh->nodes);
    for (size_t k = 1; k < gmsh->nodes.count; k++)
        if (gmsh->nodes.entries[k].tag == gmsh->nodes.entries[k - 1].tag)
            gf_reader_fail(gmsh->reader, "the nodes above list node %" PRId64 " twice",
                           gmsh->nodes.entries[k].tag);
    if (gmsh->version == 2)
        gf_reader_fits(gmsh->reader, GF_NEW(gmsh->seen.first, gmsh->nodes.count));
}

int gf_gmsh_vertex(gf_gmsh *gmsh, int64_t element, int64_t node)
{
    const gf_gmsh_table *nodes = &gmsh->nodes;
    size_t place = (size_t)node - 1; /* most files number their nodes from 1 without gaps */
    if ((place < nodes->count && nodes->entries[place].tag == node) ||
        gf_gmsh_find(nodes, 0, node, &place) > 0)
        return nodes->entries[place].value;
    gf_reader_fail(gmsh->reader,
                   "element %" PRId64 " uses node %" PRId64 ", which the file does not list",
                   element, node);
    return 0;
}

/* The earlier cell that an element repeats for another group. Else the element is noted as the
 * next cell, and the answer is -1. */
static int find_repeated(gf_gmsh *gmsh, const gf_gmsh_element *element, int physical)
{
    const gf_draft *draft = &gmsh->reader->draft;
    uint64_t hash = 0;
    for (int k = 0; k < element->corners; k++) {
        const uint64_t mixed = (uint64_t)element->vertex[k] * 0x9E3779B97F4A7C15U;
        hash += mixed ^ (mixed >> 29U);
    }
    int *first = &gmsh->seen.first[hash % gmsh->nodes.count];
    for (int cell = *first - 1; cell >= 0; cell = gmsh->seen.cells[cell].next) {
        const int *vertex = draft->corner_vertex + draft->cell_start[cell];
        const int corners = draft->cell_start[cell + 1] - draft->cell_start[cell];
        int shared = 0;
        for (int k = 0; k < corners * element->corners; k++)
            shared += vertex[k % corners] == element->vertex[k / corners];
        if (corners != element->corners || shared < corners)
            continue;
        return gmsh->seen.cells[cell].physical == physical ? -1 : cell;
    }
    if (gf_reader_fits(gmsh->reader,
                       GF_RESERVE(gmsh->seen.cells, gmsh->seen.room, draft->cells + 1))) {
        gmsh->seen.cells[draft->cells].next = *first - 1;
        gmsh->seen.cells[draft->cells].physical = physical;
        *first = draft->cells + 1;
    }
    return -1;
}

static int add_cell(gf_gmsh *gmsh, const gf_gmsh_element *element, int physical)
{
    const int repeated = gmsh->version == 2 ? find_repeated(gmsh, element, physical) : -1;
    if (repeated >= 0)
        return repeated;
    for (int k = 0; k < element->corners; k++)
        gf_reader_corner(gmsh->reader, element->vertex[k]);
    gf_reader_close_cell(gmsh->reader, element->tag);
    return gmsh->reader->draft.cells - 1;
}

void gf_gmsh_add_element(gf_gmsh *gmsh, const gf_gmsh_element *element, const gf_gmsh_entry *groups,
                         size_t group_count)
{
    if (!gf_reader_ok(gmsh->reader) || element->corners < 2)
        return;
    gf_gmsh_member member = {NULL, 1, 0, element->vertex[0], element->vertex[1]};
    if (element->corners > 2) {
        member.dimension = 2;
        member.from = add_cell(gmsh, element, group_count > 0 ? groups[0].value : 0);
    }
    if (!gf_reader_fits(gmsh->reader, GF_RESERVE(gmsh->members, gmsh->member_room,
                                                 gmsh->member_count + group_count)))
        return;
    for (size_t k = 0; k < group_count; k++) {
        member.physical = groups[k].value;
        if (member.physical != 0)
            gmsh->members[gmsh->member_count++] = member;
    }
}

/* Groups of one dimension and name are one group. */
static int compare_groups(const void *left, const void *right)
{
    const gf_gmsh_member *a = left, *b = right;
    if (a->dimension != b->dimension)
        return a->dimension < b->dimension ? -1 : 1;
    if (a->name && b->name)
        return a->name == b->name ? 0 : strcmp(a->name, b->name);
    if (a->name || b->name)
        return a->name ? -1 : 1;
    return (a->physical > b->physical) - (a->physical < b->physical);
}

void gf_gmsh_finish(gf_gmsh *gmsh)
{
    gf_draft *draft = &gmsh->reader->draft;
    if (!gf_reader_ok(gmsh->reader) || gmsh->member_count == 0)
        return;
    gf_gmsh_sort(&gmsh->physicals);
    for (size_t k = 0; k < gmsh->member_count; k++) {
        gf_gmsh_member *member = &gmsh->members[k];
        size_t place = 0;
        if (gf_gmsh_find(&gmsh->physicals, member->dimension, member->physical, &place) > 0)
            member->name = gmsh->names[gmsh->physicals.entries[place].value];
    }
    qsort(gmsh->members, gmsh->member_count, sizeof *gmsh->members, compare_groups);
    for (size_t k = 0; k < gmsh->member_count; k++) {
        const gf_gmsh_member *member = &gmsh->members[k];
        if (k == 0 || compare_groups(member - 1, member) != 0) {
            char number[16];
            (void)snprintf(number, sizeof number, "%d", member->physical);
            gf_draft_group(draft, member->name ? member->name : number, member->dimension == 2);
        }
        gf_draft_member(draft, (gf_member){draft->group_count - 1, member->from, member->to});
    }
}

void gf_gmsh_free(gf_gmsh *gmsh)
{
    for (size_t k = 0; k < gmsh->physicals.count; k++)
        free(gmsh->names[k]);
    free((void *)gmsh->names);
    free(gmsh->nodes.entries);
    free(gmsh->entities.entries);
    free(gmsh->physicals.entries);
    free(gmsh->members);
    free(gmsh->seen.first);
    free(gmsh->seen.cells);
}
