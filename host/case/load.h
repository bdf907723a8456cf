/* From the text of a case to its settings. */
#pragma once

#include <mpi.h>

#include "host/case/case.h"

/* Collective. Reads, parses and checks the case file. `tables` lists every key that the case may hold, and
 * outlives it. Each override is `section.key=value`. Release *settings, which is NULL after a failure, with
 * case_destroy. */
DsemStatus case_load(const KeyTable *const *tables, const char *path, int override_count,
                     const char *const *overrides, MPI_Comm comm, Case **settings);

/* The same from text, with no communication. `name` stands for the file in messages and relative paths. */
DsemStatus case_parse(const KeyTable *const *tables, const char *name, const char *text, int override_count,
                      const char *const *overrides, Case **settings);

/* Frees the case and all its settings. Takes NULL too. */
void case_destroy(Case *settings);
