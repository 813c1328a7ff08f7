/* The mesh that a case describes. */
#ifndef GF_MESH_SOURCE_H
#define GF_MESH_SOURCE_H

#include "engine/scenario/scenario.h"

/* Sets `input->mesh`, refined. If that is a new mesh so is `*made`, which the caller destroys. */
gf_status gf_mesh_from_scenario(gf_scenario *input, gf_mesh **made, gf_error *error);

#endif
