/* How much memory the host machine offers. */
#pragma once

#include <mpi.h>
#include <stddef.h>

/* Collective. The bytes available on this node, within any container or batch limit, divided by the number of
 * ranks on it. */
size_t machine_memory_per_rank(MPI_Comm comm);
