#include "engine/mesh/draft.h"

#include <stdlib.h>
#include <string.h>

static bool has_room(gf_draft *draft, void *array, size_t *room, size_t needed, size_t size)
{
    draft->failed =
        draft->failed || needed > GF_MAX_ITEMS || !gf_reserve(array, room, needed, size);
    return !draft->failed;
}

#define HAS_ROOM(draft, array, needed) \
    has_room(draft, (void *)&(draft)->array, &(draft)->room.array, (size_t)(needed), \
             sizeof *(draft)->array)

bool gf_draft_reserve(gf_draft *draft, size_t vertices, size_t cells, size_t corners)
{
    return HAS_ROOM(draft, vertex, vertices) && HAS_ROOM(draft, cell_start, cells + 1) &&
           HAS_ROOM(draft, corner_vertex, corners);
}

void gf_draft_vertex(gf_draft *draft, gf_point at)
{
    if (HAS_ROOM(draft, vertex, draft->vertices + 1))
        draft->vertex[draft->vertices++] = at;
}

void gf_draft_corner(gf_draft *draft, int vertex)
{
    if (HAS_ROOM(draft, corner_vertex, draft->corners + 1))
        draft->corner_vertex[draft->corners++] = vertex;
}

void gf_draft_close_cell(gf_draft *draft, int64_t label)
{
    if (draft->label_kind && HAS_ROOM(draft, label, draft->cells + 1))
        draft->label[draft->cells] = label;
    if (!HAS_ROOM(draft, cell_start, draft->cells + 2))
        return;
    draft->cell_start[0] = 0;
    draft->cell_start[++draft->cells] = draft->corners;
}

void gf_draft_cell(gf_draft *draft, const int *vertices, int count)
{
    for (int k = 0; k < count; k++)
        gf_draft_corner(draft, vertices[k]);
    gf_draft_close_cell(draft, 0);
}

void gf_draft_group(gf_draft *draft, const char *name, bool of_cells)
{
    char *copy = HAS_ROOM(draft, groups, draft->group_count + 1) ? strdup(name) : NULL;
    draft->failed = !copy;
    if (copy)
        draft->groups[draft->group_count++] = (gf_group){.name = copy, .of_cells = of_cells};
}

void gf_draft_member(gf_draft *draft, gf_member member)
{
    if (HAS_ROOM(draft, members, draft->member_count + 1))
        draft->members[draft->member_count++] = member;
}

void gf_draft_free(gf_draft *draft)
{
    for (int g = 0; g < draft->group_count; g++)
        free(draft->groups[g].name);
    free(draft->groups);
    free(draft->members);
    free(draft->label);
    free(draft->corner_vertex);
    free(draft->cell_start);
    free(draft->vertex);
    memset(draft, 0, sizeof *draft);
}
