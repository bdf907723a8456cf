/* The steps that link the faces of a draft, in the order in which they are taken. All are collective. */
#pragma once

#include "host/mesh/draft.h"

/* Allocates mesh.faces, and joins the faces that have the same four vertices. Lists the rest in draft->open,
 * with the boundary labels of draft->marks. */
DsemStatus match_by_vertices(Draft *draft);

/* Joins periodic faces: the pairs that the case's boundaries name, then those of the mesh file, then those of
 * `mesh.periodic`. Records them in mesh.periods, and refuses a face that has no partner. */
DsemStatus periodic_join_all(Draft *draft);

enum { ROLE_FROM = 1, ROLE_TO = 2 };

/* roles[i] holds the ROLE bits of face i of draft->open. Joins each FROM face to a TO face that lies `offset`
 * away and faces it, if there is one. Stores `shift` in draft->shifts for the first and its negative for the
 * second. *pairs is the number joined on all ranks. */
DsemStatus join_by_position(Draft *draft, const uint8_t *roles, const double offset[3], int shift,
                            GlobalIndex *pairs);

/* Joins the open faces that coincide: all of a generated mesh, and in a file those that have no label. */
DsemStatus join_coincident(Draft *draft);

/* Refuses open faces that touch without matching, which would otherwise become walls inside the flow. */
DsemStatus hanging_check(const Draft *draft);

/* Makes both sides of every joined face the same to rounding, since uniform flow stays uniform only then.
 * Refuses faces whose nodes are too far apart for that. */
DsemStatus stitch_faces(Draft *draft);
