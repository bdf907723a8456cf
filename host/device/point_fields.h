/* Fields that are functions of position. */
#pragma once

#include "host/device/fields.h"
#include "host/device/part_size.h"

/* Gives the field's variables at one solution point. `variables` holds x, y, z and the wall distance. */
typedef DsemStatus (*PointFunction)(const void *context, const double variables[FORMULA_VARIABLES],
                                    double *values);

/* Creates a field of `variables` values at each solution point, and fills it from `function`.
 * `wall_distances` is as wall_distances_of gives it, or NULL if the function does not use d. The device owns
 * the field. Not collective. */
DsemStatus point_field_create(Device *device, int variables, bool is_wide, PointFunction function,
                              const void *context, const double *wall_distances, Field *field);

/* Collective. Returns [element][n^3]: the distance from each solution point to the nearest no-slip wall,
 * which is infinite if the mesh has none. The caller frees it. */
double *wall_distances_of(const Device *device);

/* Whether the mesh has one on any rank. Modelled walls count too. */
bool device_has_no_slip_wall(const Device *device);

/* The most bytes that such a field takes on a rank, with the padding that a back end may add. */
size_t point_field_bytes(int order, PartitionSize part, size_t bytes_per_point);

/* Copies `count` formulas, of which any may be NULL, to the device, which owns the copies. */
DsemStatus device_formulas_of(Device *device, Formula *const *formulas, int count, DeviceFormula *copies);
