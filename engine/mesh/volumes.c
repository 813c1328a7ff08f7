#include "engine/mesh/volumes.h"

#include "engine/mesh/mesh.h"

gf_volumes *gf_volumes_of_mesh(gf_pool *pool, const gf_mesh *mesh, double thickness)
{
    gf_volumes *made;
    if (!GF_OWN(pool, made, 1))
        return NULL;
    *made = (gf_volumes){.cells = mesh->cells,
                         .faces = mesh->edges,
                         .sides = mesh->corners,
                         .boundary_faces = mesh->boundary_edges,
                         .parts = mesh->parts,
                         .thickness = thickness,
                         .origin = mesh->origin,
                         .cell_start = mesh->cell_start,
                         .side_face = mesh->corner_edge,
                         .boundary_face = mesh->boundary_edge,
                         .part = mesh->part,
                         .source = mesh->source,
                         .size = mesh->area,
                         .centroid = mesh->centroid};
    if (!GF_OWN(pool, made->face, mesh->edges) || !GF_OWN(pool, made->middle, mesh->edges) ||
        !GF_OWN(pool, made->normal, mesh->edges))
        return NULL;
    for (int e = 0; e < mesh->edges; e++) {
        const gf_edge *edge = &mesh->edge[e];
        made->face[e] =
            (gf_face){{edge->cell[0], edge->cell[1]}, {edge->corner[0], edge->corner[1]}};
        made->middle[e] = gf_edge_midpoint(mesh, e);
        made->normal[e] = gf_edge_normal(mesh, e);
    }
    return made;
}
