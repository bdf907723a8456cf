/* Scales the waves at each point to its stresses. */
#pragma once

#include "host/models/inflow/waves.h"

/* Collective. Fills amplitudes[inlet->fluctuating_count][frequency][cosine, sine][3], in x, y and z. The
 * long-time covariance at each point is its target exactly, and the mass flow through the inlet hardly
 * fluctuates. Refuses stresses that are not realisable. */
DsemStatus amplitudes_create(const Inlet *inlet, const Waves *waves, double *amplitudes);
