/* Starting MPI. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* Calls MPI_Init. A process that no launcher started is alone, so it skips the search for networks and the
 * helper daemon, which take most of a second. */
void mpi_start(int *argc, char ***argv);

#ifdef __cplusplus
}
#endif
