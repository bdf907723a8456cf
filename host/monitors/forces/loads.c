#include "host/monitors/forces/loads.h"

#include "host/monitors/forces/keys.h"

size_t face_values_bytes(GlobalIndex faces, int n, int values) {
    return sizeof(double) * (size_t)faces * n * n * values;
}

DsemStatus loads_create(const MonitorContext *context, Loads *loads) {
    Device *device = solver_device(context->solver);
    *loads = (Loads){.solver = context->solver,
                     .device = device,
                     .face_count = (size_t)device->boundary_starts[context->mesh->boundary_count],
                     .args = {.first_slot = device->first_boundary_slot,
                              .reference_pressure = forces_settings(context->settings)->reference_pressure}};
    const size_t bytes = face_values_bytes((GlobalIndex)loads->face_count, device->basis.n, LOAD_VALUES);
    return failure_agree(device->comm, device_allocate(device, bytes, (void **)&loads->args.loads));
}

DsemStatus loads_measure(const Loads *loads) {
    Device *device = loads->device;
    TRY(solver_share_faces(loads->solver));
    return failure_agree(device->comm, loads->face_count
                                           ? device_launch(device, KERNEL_boundary_loads, &loads->args,
                                                           gradients_scratch(device->basis.n))
                                           : DSEM_OK);
}
