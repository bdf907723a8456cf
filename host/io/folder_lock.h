/* Keeps two runs out of one folder. Nothing here communicates. */
#pragma once

#include "host/base/failure.h"

/* Makes the folder and its parents if need be, and locks it; fails if another run has it locked. The lock
 * lasts until *descriptor is closed, which the kernel does when the process ends, so it cannot go stale. */
DsemStatus folder_lock(const char *path, int *descriptor);
