#include "host/mesh/boundary_names.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"

typedef enum { BY_EXACT_NAME, BY_NAME_IN_ANY_CASE, BY_NUMBER, NAMING_RULES } NamingRule;

static bool is_called(const MeshBoundary *boundary, const char *word, NamingRule rule) {
    if (rule != BY_NUMBER)
        return rule == BY_EXACT_NAME ? !strcmp(boundary->name, word) : same_name(boundary->name, word);
    char number[24] = "";
    (void)snprintf(number, sizeof number, "%" PRId64, boundary->number);
    return boundary->number && !strcmp(number, word);
}

bool boundaries_called(const Mesh *mesh, const char *word, bool *chosen) {
    bool found = false;
    for (NamingRule rule = BY_EXACT_NAME; rule < NAMING_RULES && !found; rule++)
        for (int b = 0; b < mesh->boundary_count; b++)
            found |= chosen[b] = is_called(&mesh->boundaries[b], word, rule);
    return found;
}

/* To follow a message. Free it. */
static char *note_on_names(const Mesh *mesh) {
    return mesh->naming_note ? text_format(" %s", mesh->naming_note) : text_format("%s", "");
}

DsemStatus boundaries_require(const Mesh *mesh, const SectionHeader *section, const char *key,
                              const char *word, bool *chosen) {
    if (boundaries_called(mesh, word, chosen))
        return DSEM_OK;
    for (const MeshPeriod *period = mesh->periods;
         mesh->periods && period < mesh->periods + mesh->period_count; period++)
        if (same_name(word, period->from) || same_name(word, period->to))
            return key_reject(
                section, key,
                "`%s` is no boundary, because `%s` and `%s` are joined as a periodic pair. Remove "
                "this, or the periodicity.",
                word, period->from, period->to);
    SCOPED char *note = note_on_names(mesh);
    if (!mesh->boundary_count)
        return key_reject(section, key, "the mesh has no boundary `%s`, nor any other. Remove this.%s", word,
                          note);
    SCOPED const char **names = NEW(const char *, mesh->boundary_count + 1);
    for (int b = 0; b < mesh->boundary_count; b++)
        names[b] = mesh->boundaries[b].name;
    SCOPED char *advice = name_advice(word, names);
    return key_reject(section, key, "the mesh has no boundary `%s`. %s%s", word, advice, note);
}

bool is_default_section(const BoundarySettings *section) {
    return same_name(section->header.label, "default");
}

static DsemStatus assign_section(const Mesh *mesh, const BoundarySettings *section,
                                 const BoundarySettings **by_boundary) {
    SCOPED bool *chosen = NEW(bool, mesh->boundary_count);
    TRY(boundaries_require(mesh, &section->header, NULL, section->header.label, chosen));
    for (int b = 0; b < mesh->boundary_count; b++) {
        if (chosen[b] && by_boundary[b])
            return key_reject(&section->header, NULL,
                              "[boundary.%s] also stands for `%s`. Keep one of the two.",
                              by_boundary[b]->header.label, mesh->boundaries[b].name);
        by_boundary[b] = chosen[b] ? section : by_boundary[b];
    }
    return DSEM_OK;
}

DsemStatus mesh_conditions(const Case *settings, const Mesh *mesh, const BoundarySettings **by_boundary) {
    const BoundarySettings *fallback = NULL;
    SCOPED char *note = note_on_names(mesh);
    for (int b = 0; b < mesh->boundary_count; b++)
        by_boundary[b] = NULL;
    for (int s = 0; s < settings->boundary_count; s++) {
        const BoundarySettings *section = &settings->boundaries[s];
        if (is_default_section(section))
            fallback = section;
        else if (section->type != BOUNDARY_PERIODIC)
            TRY(assign_section(mesh, section, by_boundary));
    }
    for (int b = 0; b < mesh->boundary_count; b++) {
        const MeshBoundary *boundary = &mesh->boundaries[b];
        by_boundary[b] = by_boundary[b] ? by_boundary[b] : fallback;
        if (!by_boundary[b])
            return FAIL(DSEM_BAD_INPUT,
                        "%s: the boundary `%s` (%" PRId64 " faces) has no condition. Add [boundary.%s] or "
                        "[boundary.default] with a `type`, or make it periodic.%s",
                        settings->path, boundary->name, boundary->face_count, boundary->name, note);
    }
    return DSEM_OK;
}
