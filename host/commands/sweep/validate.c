/* Finding every member's mistakes before any member runs. */
#include <inttypes.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/commands/sweep/plan.h"
#include "host/commands/sweep/records.h"
#include "host/commands/sweep/sweep_state.h"
#include "host/run/run.h"

static DsemStatus rehearse(const Sweep *sweep, const cJSON *job, uint64_t *fingerprint) {
    int count = 0;
    SCOPED const char **overrides = job_overrides(job, &count);
    SCOPED char *folder = member_path(sweep->groups.scratch, job);
    const RunOptions run = {.case_path = sweep->options->case_path,
                            .override_count = count,
                            .overrides = overrides,
                            .folder = folder,
                            .backend = sweep->options->backend,
                            .from_path = sweep->branch.path,
                            .setup_only_fingerprint = fingerprint};
    return run_case(&run, sweep->groups.group, NULL);
}

static bool may_shape_mesh(const cJSON *values) {
    static const char *const starts[] = {"mesh.", "block.", "boundary.", "constants.", "gas."};
    for (const cJSON *value = values->child; value; value = value->next)
        for (int i = 0; i < COUNT_OF(starts); i++)
            if (!strncmp(value->string, starts[i], strlen(starts[i])))
                return true;
    return false;
}

/* Only the earlier members can tell that a mesh file's content has changed. */
static DsemStatus note_mesh(const Sweep *sweep, const cJSON *job, uint64_t fingerprint) {
    SCOPED char *mesh = text_format("%016" PRIx64, fingerprint);
    const cJSON *members = record_item(sweep->manifest, "members");
    const bool meshes_vary = may_shape_mesh(record_item(members->child, "values"));
    for (cJSON *member = members->child; member; member = member->next) {
        const bool is_own = !strcmp(record_text(member, "folder"), record_text(job, "folder"));
        const char *earlier = record_text(member, "mesh");
        if ((is_own || !meshes_vary) && *earlier && strcmp(earlier, mesh) != 0)
            return FAIL(
                DSEM_BAD_INPUT,
                "the mesh has changed since the member %s of %s ran. Change it back, or choose another "
                "folder with -o.",
                record_text(member, "folder"), sweep->options->folder);
        if (is_own)
            json_set_text(member, "mesh", mesh);
    }
    return DSEM_OK;
}

DsemStatus sweep_validate(Sweep *sweep) {
    RankGroups *groups = &sweep->groups;
    const int count = cJSON_GetArraySize(sweep->jobs);
    SCOPED uint64_t *fingerprints = NEW(uint64_t, count + 1);
    DsemStatus status = DSEM_OK;
    for (int i = groups->group_index; i < count && status == DSEM_OK; i += groups->group_count) {
        const cJSON *job = cJSON_GetArrayItem(sweep->jobs, i);
        status = rehearse(sweep, job, &fingerprints[i]);
        if (status != DSEM_OK && groups->group_count > 1 && strstr(failure_message(), "ranks"))
            failure_record("%s The ranks of one member are set by --ranks-per-member.", failure_message());
        if (status != DSEM_OK)
            status = member_blame(job, status);
    }
    TRY(groups_agree(groups, status));
    MPI_Allreduce(MPI_IN_PLACE, fingerprints, count, MPI_UINT64_T, MPI_BOR, sweep->comm);
    for (int i = 0; i < count; i++)
        TRY(note_mesh(sweep, cJSON_GetArrayItem(sweep->jobs, i), fingerprints[i]));
    return DSEM_OK;
}
