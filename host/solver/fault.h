/* Finds where a state has stopped being physical. */
#pragma once

#include "host/device/device.h"

/* Collective. Describes the worst point of the state, as in "pressure is -0.2 in element 17, at (x, y, z)".
 * The text is the same on all ranks, and the caller frees it. Overwrites the last failure's message. */
char *fault_description(Device *device);
