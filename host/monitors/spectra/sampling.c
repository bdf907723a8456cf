#include "host/monitors/spectra/sampling.h"

#include "host/base/memory.h"
#include "host/monitors/averages/keys.h"
#include "host/monitors/spectra/keys.h"

DsemStatus uniform_axis_create(const Case *settings, const Mesh *mesh, const Basis *basis, int axis,
                               const char *key, UniformAxis *uniform) {
    const SectionHeader *header = &statistics_settings(settings)->header;
    const char letter = axis_letter(axis);
    if (!(mesh->periodic_axes >> axis & 1))
        return key_reject(
            header, key,
            "these spectra need a mesh that is periodic along %c. A periodic box takes spectra_times "
            "or spectra_interval, and a channel takes spectra_heights.",
            letter);
    if (layers_find(mesh, basis, axis, &uniform->layers) != DSEM_OK) {
        SCOPED char *reason = text_format("%s", failure_message());
        return key_reject(header, key, "spectra need a mesh of rectangular boxes, but %s. Remove the key.",
                          reason);
    }
    if (!layers_are_uniform(&uniform->layers, basis))
        return key_reject(header, key,
                          "spectra need equal elements along %c. Remove the stretching, or the key.", letter);
    uniform->element_points = spectra_element_points(spectra_settings(settings), basis->order);
    uniform->points = uniform->element_points * uniform->layers.count;
    uniform->length = mesh->upper[axis] - mesh->lower[axis];
    for (int i = 0; i < uniform->element_points; i++)
        uniform->coordinates[i] = (i + 0.5) / uniform->element_points;
    return DSEM_OK;
}

void uniform_axis_destroy(UniformAxis *uniform) {
    layers_destroy(&uniform->layers);
}

DsemStatus require_full_box(const Case *settings, const Mesh *mesh, GlobalIndex product, const char *key) {
    if (product == mesh->global_count)
        return DSEM_OK;
    return key_reject(&statistics_settings(settings)->header, key,
                      "spectra need a mesh that fills its box, and this one has holes. Remove the key.");
}

double flow_variable(const Gas *gas, int variable, const double *conserved, size_t step) {
    const double density = conserved[DENSITY];
    if (variable < FLOW_PRESSURE)
        return variable == FLOW_DENSITY ? density : conserved[variable * step] / density;
    double internal_energy = conserved[(VARIABLES - 1) * step];
    for (int axis = 1; axis <= 3; axis++)
        internal_energy -= conserved[axis * step] * conserved[axis * step] / (2 * density);
    const double pressure = (gas->gamma - 1) * internal_energy;
    return variable == FLOW_PRESSURE ? pressure : gas->temperature_per_theta * pressure / density;
}
