#include "host/solver/step_parts.h"

#include "host/adaptive/adaptive.h"
#include "host/base/memory.h"
#include "host/closure/closure.h"
#include "host/inflow/inflow.h"
#include "host/shock/shock.h"
#include "host/wall/wall_model.h"

static const StepPart *const all_parts[] = {&inflow_part, &wall_model_part, &closure_part, &adaptive_part,
                                            &shock_part};
_Static_assert(COUNT_OF(all_parts) <= STEP_PART_LIMIT, "raise STEP_PART_LIMIT");

size_t step_parts_footprint(const Case *settings, int order, PartSize part) {
    size_t bytes = 0;
    for (int i = 0; i < COUNT_OF(all_parts); i++)
        bytes += all_parts[i]->footprint ? all_parts[i]->footprint(settings, order, part) : 0;
    return bytes;
}

bool step_parts_diffuse(const Case *settings) {
    for (int i = 0; i < COUNT_OF(all_parts); i++)
        if (all_parts[i]->diffuses && all_parts[i]->diffuses(settings))
            return true;
    return false;
}

DsemStatus step_parts_create(const Case *settings, Device *device, StepParts *parts) {
    for (int i = 0; i < COUNT_OF(all_parts); i++) {
        void *self = NULL;
        const DsemStatus status =
            all_parts[i]->create ? all_parts[i]->create(settings, device, &self) : DSEM_OK;
        if (self) {
            parts->of[parts->count].part = all_parts[i];
            parts->of[parts->count++].self = self;
        }
        TRY_ALL(device->comm, status);
    }
    return DSEM_OK;
}

/* Runs the statement that follows for each part `i` that has the function `hook`. */
#define FOR_EACH_WITH(hook)                                                                                  \
    for (int i = 0; i < parts->count; i++)                                                                   \
        if (parts->of[i].part->hook)

void step_parts_destroy(const StepParts *parts) {
    FOR_EACH_WITH (destroy)
        parts->of[i].part->destroy(parts->of[i].self);
}

DsemStatus step_parts_start(const StepParts *parts, MPI_Comm comm, Checkpoint *past) {
    FOR_EACH_WITH (start)
        TRY_ALL(comm, parts->of[i].part->start(parts->of[i].self, past));
    return DSEM_OK;
}

DsemStatus step_parts_save(const StepParts *parts, MPI_Comm comm, Checkpoint *checkpoint) {
    FOR_EACH_WITH (save)
        TRY_ALL(comm, parts->of[i].part->save(parts->of[i].self, checkpoint));
    return DSEM_OK;
}

DsemStatus step_parts_boundaries(const StepParts *parts, double stage_time) {
    FOR_EACH_WITH (boundaries)
        TRY(parts->of[i].part->boundaries(parts->of[i].self, stage_time));
    return DSEM_OK;
}

DsemStatus step_parts_after_change(const StepParts *parts) {
    FOR_EACH_WITH (after_change)
        TRY(parts->of[i].part->after_change(parts->of[i].self));
    return DSEM_OK;
}

DsemStatus step_parts_after_step(const StepParts *parts) {
    FOR_EACH_WITH (after_step)
        TRY(parts->of[i].part->after_step(parts->of[i].self));
    return DSEM_OK;
}

bool step_parts_prepare_from_faces(const StepParts *parts) {
    FOR_EACH_WITH (prepares_from_faces)
        if (parts->of[i].part->prepares_from_faces(parts->of[i].self))
            return true;
    return false;
}

DsemStatus step_parts_prepare(const StepParts *parts) {
    FOR_EACH_WITH (prepare)
        TRY(parts->of[i].part->prepare(parts->of[i].self));
    return DSEM_OK;
}
