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

/* Opens the file for reading, and borrows `path`. Call hopr_close whatever the status. */
DsemStatus hopr_open(const char *path, HoprFile *file);
void hopr_close(HoprFile *file);

/* Reads an integer attribute of the file, such as nElems. A missing one is bad input. */
DsemStatus hopr_attribute(const HoprFile *file, const char *name, int64_t *value);
bool hopr_has_table(const HoprFile *file, const char *name);

/* Refuses a table that is missing, has another shape than `table` says, or claims more data than the file
 * holds. */
DsemStatus hopr_check_table(const HoprFile *file, const HoprTable *table);

/* Reads `count` rows from row `first` on into values[count][columns], whose type table->kind gives. */
DsemStatus hopr_read_rows(const HoprFile *file, const HoprTable *table, int64_t first, int64_t count,
                          void *values);
