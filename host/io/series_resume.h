/* Readies the file of a series for more rows. Nothing here communicates. */
#pragma once

#include "host/io/folder.h"

/* Leaves the file `name` with the line `header`, and with all whole rows up to the folder's resumed step,
 * each value under the name it had. What else it held is set aside. *last_step is the step of the last row
 * kept, or -1 if there is none. */
DsemStatus series_resume(OutputFolder *folder, const char *name, const char *header, int64_t *last_step);
