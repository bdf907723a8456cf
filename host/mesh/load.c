#include "host/mesh/load.h"

#include <inttypes.h>

#include "host/base/memory.h"
#include "host/mesh/boundary_names.h"
#include "host/mesh/connect/connect.h"
#include "host/mesh/finish.h"
#include "host/mesh/generate/generate.h"
#include "host/mesh/mesh_file.h"
#include "host/mesh/partition/curve.h"
#include "host/mesh/turn.h"
#include "host/mesh/validity.h"

static void mention(Draft *draft, const char *word, Mention kind) {
    SCOPED bool *chosen = NEW(bool, draft->mesh.boundary_count);
    boundaries_called(&draft->mesh, word, chosen);
    for (int b = 0; b < draft->mesh.boundary_count; b++)
        if (chosen[b] && kind > draft->mentions[b])
            draft->mentions[b] = kind;
}

static void note_mentions(Draft *draft) {
    draft->unnamed = draft_add_boundary(draft, "unnamed", 0);
    draft->mentions = NEW(Mention, draft->mesh.boundary_count);
    for (int s = 0; s < draft->settings->boundary_count; s++) {
        const BoundarySettings *section = &draft->settings->boundaries[s];
        if (!is_default_section(section))
            mention(draft, section->header.label,
                    section->partner ? MENTIONED_AS_PERIODIC : MENTIONED_WITH_CONDITION);
        if (section->partner)
            mention(draft, section->partner, MENTIONED_AS_PERIODIC);
    }
}

static DsemStatus assemble(Draft *draft) {
    const MeshSettings *settings = &draft->settings->mesh;
    TRY(settings->file ? mesh_file_read(draft) : generate_elements(draft));
    TRY(check_and_orient_elements(draft));
    if (settings->align)
        turn_towards_axes(draft);
    curve_sort(draft);
    finish_bounds(&draft->mesh);
    note_mentions(draft);
    TRY(match_by_vertices(draft));
    TRY(periodic_join_all(draft));
    TRY(join_coincident(draft));
    TRY(hanging_check(draft));
    TRY(stitch_faces(draft));
    finish_mesh(draft);
    return DSEM_OK;
}

DsemStatus mesh_load_to_inspect(const Case *settings, MPI_Comm comm, Mesh *mesh) {
    Draft draft = {.settings = settings,
                   .origin = settings->mesh.file ? settings->mesh.file : settings->path,
                   .mesh = {.comm = comm},
                   .marks = RECORDS_OF(FaceMark),
                   .links = RECORDS_OF(SurfaceLink),
                   .open = RECORDS_OF(LocalIndex)};
    const DsemStatus status = assemble(&draft);
    *mesh = (Mesh){.comm = comm};
    if (status == DSEM_OK) {
        *mesh = draft.mesh;
        draft.mesh = (Mesh){.comm = comm};
    }
    draft_destroy(&draft);
    return status;
}

DsemStatus mesh_load(const Case *settings, MPI_Comm comm, Mesh *mesh) {
    TRY(mesh_load_to_inspect(settings, comm, mesh));
    const GlobalIndex elements = mesh->global_count;
    if (elements >= comm_size(comm))
        return DSEM_OK;
    mesh_destroy(mesh);
    return FAIL(DSEM_BAD_INPUT,
                "%s: there are more ranks (%d) than elements (%" PRId64 "). Run on at most %" PRId64
                " ranks, or use a finer mesh.",
                settings->path, comm_size(comm), elements, elements);
}
