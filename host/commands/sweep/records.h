/* The JSON files that a sweep reads and writes: its own sweep.json, and its members' summary.json. */
#pragma once

#include "host/base/failure.h"
#include "host/io/json.h"

enum { SWEEP_FORMAT_VERSION = 1 };

static inline void json_delete_scoped(cJSON *const *item) {
    cJSON_Delete(*item);
}
#define SCOPED_JSON __attribute__((cleanup(json_delete_scoped)))

/* A member of an object, which may be NULL. An absent one is NULL, "" or NAN. */
cJSON *record_item(const cJSON *record, const char *name);
const char *record_text(const cJSON *record, const char *name);
double record_number(const cJSON *record, const char *name);

/* Collective. Gives all ranks a copy of the record of rank 0. */
void record_broadcast(cJSON **record, MPI_Comm comm);

/* The list of a sweep's members. A folder that has none gives an empty one. */
DsemStatus manifest_read(const char *folder, cJSON **manifest);
DsemStatus manifest_write(const char *folder, const cJSON *manifest);

/* The folder of one of the manifest's members. Free it. */
char *member_path(const char *folder, const cJSON *member);

/* Its summary, or one that holds only the status "waiting". Delete it. */
cJSON *member_summary(const char *folder, const cJSON *member);

/* Changes the status and message in its summary, for a failure that the run itself could not record. */
DsemStatus member_record_failure(const char *folder, const cJSON *member, const char *message);
