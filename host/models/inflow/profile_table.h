/* A profile from a table. */
#pragma once

#include "host/models/inflow/profile.h"

/* Collective. Reads the boundary's `table`, or only the stresses and lengths of its `stress_table`, and
 * replaces those curves of the profile. *description says which columns were taken; the caller frees it. */
DsemStatus profile_read_table(const BoundarySettings *boundary, bool is_stress_table, MPI_Comm comm,
                              Profile *profile, char **description);
