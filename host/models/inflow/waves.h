/* The random waves that an inlet's turbulence is made of.
 *
 * All points share one set of waves, which covers the range of their lengths. Each point weights them by its
 * own spectrum: that of isotropic, solenoidal turbulence with a Gaussian correlation, stretched to its three
 * lengths and carried past at its mean speed. */
#pragma once

#include "host/models/inflow/inlet.h"

enum { WAVES_PER_FREQUENCY = 16 };

typedef struct {
    double across[2];     /* wavenumbers along the second and third axis, for the spectrum */
    double wavevector[3]; /* in x, y and z, and fitted to the mesh's periods, for the phase */
    double phase;
    double potential[3]; /* its length holds the wave's share of wavenumber space */
} Wave;

typedef struct {
    double axes[3][3]; /* of the whole inlet: the first is along its mean velocity */
    double least_speed;
    int frequency_count;
    double *frequencies; /* angular */
    Wave *waves;         /* [frequency][WAVES_PER_FREQUENCY] */
} Waves;

/* Collective. Draws the waves from the boundary's seed, the same on all ranks. There are no frequencies if no
 * point of any rank fluctuates. Release them with waves_destroy. */
Waves waves_create(const Inlet *inlet);
void waves_destroy(Waves *waves);

/* Fills amplitudes[frequency][cosine, sine][3] with the velocity at one point, along waves->axes. It is not
 * yet scaled to the point's stresses. */
void waves_at(const Waves *waves, const InletPoint *point, double *amplitudes);

/* Rotates a tensor from the point's own axes to those of the inlet, waves->axes. */
void waves_rotate_tensor(const Waves *waves, const PointTarget *target, const double tensor[3][3],
                         double turned[3][3]);
