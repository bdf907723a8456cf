/* Mesh formats that dsem does not read, and how to get from them to one that it does. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "host/base/failure.h"

/* Refuses a file that its first bytes, start[length], or else its ending show to be of such a format. Those
 * bytes must be followed by a null. Not collective. */
DsemStatus foreign_mesh_refuse(const char *path, const char *start, size_t length);
