/* The attributes and tables of a HOPR file. Each rank opens it for itself, and reads only its own rows. */
#pragma once

#include <hdf5.h>

#include "host/base/failure.h"
#include "host/base/parallel.h"

enum { HOPR_NAME_CAPACITY = 256 };

typedef enum {
    HOPR_INTEGERS,
    HOPR_REALS,
    HOPR_NAMES
} HoprKind; /* int64_t, double, char[HOPR_NAME_CAPACITY] */

typedef struct {
    const char *name;
    HoprKind kind;
    int columns;
    int64_t rows;
} HoprTable;

typedef struct {
    const char *path;
    hid_t id;
} HoprFile;

DsemStatus hopr_open(const char *path, HoprFile *file);
void hopr_close(HoprFile *file);

DsemStatus hopr_attribute(const HoprFile *file, const char *name, int64_t *value);
bool hopr_has_table(const HoprFile *file, const char *name);

/* The table is there, with that shape, and the file really holds its data. */
DsemStatus hopr_check_table(const HoprFile *file, const HoprTable *table);
DsemStatus hopr_read_rows(const HoprFile *file, const HoprTable *table, int64_t first, int64_t count,
                          void *values);
