#include "host/solver/footprint.h"

#include "host/device/setup.h"
#include "host/solver/step_parts.h"
#include "host/solver/watch.h"

static size_t slot_bytes(const Case *settings, int n, int variables) {
    return scalar_size_of(settings) * slot_size(n, variables, 1, scalar_size_of(settings));
}

size_t solver_halo_face_bytes(const Case *settings, int order) {
    const bool is_viscous = settings->gas.model.inverse_reynolds > 0 || step_parts_diffuse(settings, false);
    return slot_bytes(settings, order + 1, VARIABLES) +
           (is_viscous ? slot_bytes(settings, order + 1, VISCOUS_VARIABLES) : 0);
}

size_t solver_footprint(const Case *settings, int order, PartitionSize part) {
    enum { STRIDE_SLACK = 7 };
    const int n = order + 1;
    const int stride = n * n * n + STRIDE_SLACK;
    const size_t scalar = scalar_size_of(settings);
    const size_t slots = slot_bytes(settings, n, VARIABLES) + slot_bytes(settings, n, VISCOUS_VARIABLES);

    const size_t per_element = scalar * 2 * VARIABLES * stride + SIDES * (slots + sizeof(FaceAcross)) +
                               sizeof(Pack) + scalar * ELEMENT_VALUES + WATCH_ELEMENT_BYTES;
    /* A halo face has a slot to receive into and a buffer to send from. */
    return part.elements * per_element + part.curved_elements * scalar * curved_pack_size(n, stride) +
           part.halo_faces * (2 * slots + sizeof(int32_t)) +
           part.boundary_faces * (slots + sizeof(double[3]) * n * n) +
           step_parts_footprint(settings, order, part);
}
