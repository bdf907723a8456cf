/* The JSON files that a sweep reads and writes: its own sweep.json, and its members' summary.json. */
#pragma once

#include "host/base/failure.h"
#include "host/io/json.h"

enum { SWEEP_FORMAT_VERSION = 1 };

static inline void json_delete_scoped(cJSON *const *item) {
    cJSON_Delete(*item);
}
#define SCOPED_JSON __attribute__((cleanup(json_delete_scoped)))

/* These look up `name` in an object, which may be NULL and which owns the result. An absent one gives NULL,
 * "" or NAN. */
cJSON *record_item(const cJSON *record, const char *name);
const char *record_text(const cJSON *record, const char *name);
double record_number(const cJSON *record, const char *name);

/* Collective. Deletes *record on every rank, rank 0 too, and replaces it by a copy of that of rank 0. */
void record_broadcast(cJSON **record, MPI_Comm comm);

/* These read and write sweep.json, which lists a sweep's members, on this rank alone. A folder without it
 * gives an empty list. Release *manifest with cJSON_Delete, whatever the status. */
DsemStatus manifest_read(const char *folder, cJSON **manifest);
DsemStatus manifest_write(const char *folder, const cJSON *manifest);

/* The path of the folder of one of the manifest's members. The caller frees it. */
char *member_path(const char *folder, const cJSON *member);

/* The member's summary.json, or an object with only the status "waiting". Release it with cJSON_Delete. */
cJSON *member_summary(const char *folder, const cJSON *member);

/* Sets the status "failed" and the message in the member's summary, for a failure that the run itself could
 * not record. */
DsemStatus member_record_failure(const char *folder, const cJSON *member, const char *message);
