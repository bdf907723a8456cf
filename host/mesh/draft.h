/* A mesh under construction. The generator or a file reader puts any slice of the elements on each rank;
 * load.c lists the steps that follow. Those steps are collective, with the same status on all ranks. */
#pragma once

#include "host/base/all_to_all.h"
#include "host/case/case.h"
#include "host/mesh/hexahedron.h"

enum { NO_BOUNDARY = -1, NO_ELEMENT = -1 };

typedef struct {
    int32_t boundary; /* index into Mesh.boundaries, or NO_BOUNDARY */
    int32_t surface;  /* what the file's periodic links call it, or 0 */
    int32_t planes;   /* bit s: lies in side s of the bounding box, before any mapping */
} SideLabel;

typedef struct {
    GlobalIndex tag;
    GlobalIndex serial;            /* unique, and the same on any rank count */
    GlobalIndex vertices[CORNERS]; /* elements with four in common share a face */
    double place[3], reach[3];     /* centre and extent, as the space-filling curve sees them */
    SideLabel sides[SIDES];
} DraftElement;

/* A label that a file gives to whichever face has these vertices. */
typedef struct {
    GlobalIndex tag;
    GlobalIndex vertices[FACE_CORNERS];
    int32_t boundary, surface;
} FaceMark;

/* Two surfaces that a file declares periodic. */
typedef struct {
    int32_t from, to;
    bool has_offset, rotates;
    double offset[3];
} SurfaceLink;

typedef enum { UNMENTIONED, MENTIONED_AS_PERIODIC, MENTIONED_WITH_CONDITION } Mention;

typedef struct {
    const Case *settings;
    const char *origin; /* the file that messages blame */
    Mesh mesh;
    DraftElement *elements; /* [mesh.count] */
    Records marks;          /* FaceMark, on any rank */
    Records links;          /* SurfaceLink, the same on all ranks */

    /* From the matching of faces on. */
    Mention *mentions; /* [mesh.boundary_count]: what the case says of each */
    int unnamed;       /* the boundary of faces that have no label */
    Records open;      /* LocalIndex: the faces that no vertices joined */
    int16_t *shifts; /* [faces]: p + 1 if the other side lies at period p's offset, negative at minus that */
    bool *unequal;   /* [faces]: the other side's nodes may differ from these */
} Draft;

/* Frees all that the draft holds, its mesh included. */
void draft_destroy(Draft *draft);

/* Collective. Refuses a size that cannot be indexed or held, before anything is allocated. `largest_share` is
 * the most elements on one rank, and `order` is that of the geometry. */
DsemStatus draft_check_size(const Draft *draft, double global_count, double largest_share, int order);

/* Allocates the nodes and the records of this rank's `count` elements, with no boundary labels yet. */
void draft_allocate(Draft *draft, GlobalIndex global_count, LocalIndex count, int order);

/* Collective. Checks the size and allocates an even share on each rank. Sets mesh.first and mesh.count to the
 * range of elements that this rank must fill. */
DsemStatus draft_allocate_share(Draft *draft, double global_count, int order);

/* Adds a boundary and returns its index. The name is copied as one line of UTF-8; an empty one becomes the
 * number. All ranks must add the same boundaries in the same order. */
int draft_add_boundary(Draft *draft, const char *name, int64_t number);

/* Sets the element's place, reach and planes from corners[CORNERS][3]. `lower` and `upper` bound the whole
 * mesh. */
void draft_place(DraftElement *element, const double *corners, const double lower[3], const double upper[3]);

/* The label of a local face, which is SIDES * element + side. */
static inline SideLabel *draft_label(const Draft *draft, LocalIndex face) {
    return &draft->elements[face / SIDES].sides[face % SIDES];
}

/* Whether the face has no neighbour yet. */
static inline bool draft_face_is_open(const Draft *draft, LocalIndex face) {
    return draft->mesh.faces[face].element == NO_ELEMENT;
}

/* The face at `index` of draft->open. It may have been joined since it was listed. */
static inline LocalIndex draft_open_face(const Draft *draft, size_t index) {
    return ((const LocalIndex *)draft->open.data)[index];
}

/* Adds a record for the rank that owns `face`, which is SIDES * global element + side. */
static inline void *all_to_all_add_for_face(AllToAll *outgoing, const Mesh *mesh, GlobalIndex face) {
    return all_to_all_add(outgoing, share_owner(mesh->global_count, outgoing->ranks, face / SIDES));
}

/* These record "FILE: element 7 at (x, y, z) ..." and "FILE: the face of element 7 at ...", and return
 * DSEM_BAD_INPUT on this rank alone. */
DsemStatus draft_reject_element(const Draft *draft, LocalIndex element, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
DsemStatus draft_reject_face(const Draft *draft, LocalIndex face, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a file of solid elements: refuses the keys that only extruding a flat mesh uses. */
DsemStatus draft_refuse_extrusion(const Draft *draft);
