/* The steps that link the faces of a draft, in the order in which they are taken. */
#pragma once

#include "host/mesh/draft.h"

/* Joins the faces that have the same four vertices, applies the marks, and lists the faces left open. */
DsemStatus match_by_vertices(Draft *draft);

/* Joins the pairs that the case's boundaries name, then those of the file, then those of `mesh.periodic`. */
DsemStatus periodic_join_all(Draft *draft);

enum { ROLE_FROM = 1, ROLE_TO = 2 };

/* roles[i] belongs to open face i. Joins each FROM face to a TO face that lies `offset` away and faces it, if
 * there is one; records `shift` for the first and its negative for the second; and counts the pairs. */
DsemStatus join_by_position(Draft *draft, const uint8_t *roles, const double offset[3], int shift,
                            GlobalIndex *pairs);

/* Joins the open faces that coincide: all of a generated mesh, and in a file those that have no label. */
DsemStatus join_coincident(Draft *draft);

/* Refuses open faces that touch without matching, which would otherwise become walls inside the flow. */
DsemStatus hanging_check(const Draft *draft);

/* Makes both sides of every joined face the same to rounding, since uniform flow stays uniform only then.
 * Refuses faces whose nodes are too far apart for that. */
DsemStatus stitch_faces(Draft *draft);
