/* The moments of profiles.csv, summed over planes. */
#pragma once

#include "kernels/monitors/averages/arguments.h"

#define PROFILES_KERNELS(ELEMENT, ITEM) ELEMENT(profile_moments, MomentsArgs)
