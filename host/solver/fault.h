/* Finds where a state has stopped being physical. */
#pragma once

#include "host/device/device.h"

/* Collective. Describes the worst point of the state, as in "pressure is -0.2 in element 17, at (x, y, z)".
 * The text is the same on all ranks, and the caller frees it. Overwrites the last failure's message. */
char *fault_description(Device *device);

/* Collective. Marks each of this rank's elements whose state is not physical, or all if no rank has one. The
 * caller frees the marks. */
bool *fault_broken_elements(Device *device);
