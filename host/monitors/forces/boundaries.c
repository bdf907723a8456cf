#include "host/monitors/forces/boundaries.h"

#include <string.h>

#include "host/base/memory.h"

bool boundary_is_solid(const Device *device, int boundary) {
    return boundary_traits((int)device->conditions[boundary]->type) & BOUNDARY_SOLID;
}

char *boundary_label(const Mesh *mesh, int boundary) {
    const char *name = mesh->boundaries[boundary].name;
    int earlier = 0;
    for (int other = 0; other < boundary; other++)
        earlier += !strcmp(mesh->boundaries[other].name, name);
    return earlier ? text_format("%s#%d", name, earlier + 1) : text_format("%s", name);
}

void boundaries_summarise(const Mesh *mesh, cJSON *summary) {
    cJSON *labels = json_set(summary, "boundaries", cJSON_CreateArray());
    for (int boundary = 0; boundary < mesh->boundary_count; boundary++) {
        SCOPED char *label = boundary_label(mesh, boundary);
        cJSON_AddItemToArray(labels, cJSON_CreateString(label));
    }
}
