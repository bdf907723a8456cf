#include "host/commands/sweep/records.h"

#include <string.h>

#include "host/base/memory.h"
#include "host/base/parallel.h"
#include "host/base/text/text_file.h"
#include "host/io/file.h"

cJSON *record_item(const cJSON *record, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(record, name);
}

const char *record_text(const cJSON *record, const char *name) {
    const char *text = cJSON_GetStringValue(record_item(record, name));
    return text ? text : "";
}

double record_number(const cJSON *record, const char *name) {
    return cJSON_GetNumberValue(record_item(record, name));
}

/* Rank 0 parses the text too, since the numbers of json_set_number can be read only after that. */
void record_broadcast(cJSON **record, MPI_Comm comm) {
    SCOPED char *text = comm_rank(comm) ? NULL : json_text(*record);
    text_broadcast(&text, comm);
    cJSON_Delete(*record);
    *record = cJSON_Parse(text);
}

static cJSON *read_record(const char *path) {
    SCOPED char *text = NULL;
    return file_exists(path) && file_read_text(path, &text) == DSEM_OK ? cJSON_Parse(text) : NULL;
}

static DsemStatus write_record(const char *path, const cJSON *record) {
    SCOPED char *text = json_text(record);
    return file_write(path, text, strlen(text));
}

static bool is_member(const cJSON *member) {
    const char *folder = record_text(member, "folder");
    const cJSON *vary = record_item(member, "vary");
    bool is_whole = *folder && *folder != '.' && !strchr(folder, '/') && cJSON_IsObject(vary);
    for (const cJSON *value = is_whole ? vary->child : NULL; value; value = value->next)
        is_whole = is_whole && cJSON_IsString(value);
    return is_whole;
}

DsemStatus manifest_read(const char *folder, cJSON **manifest) {
    SCOPED char *path = text_format("%s/sweep.json", folder);
    if (!file_exists(path)) {
        *manifest = cJSON_CreateObject();
        json_set_integer(*manifest, "format_version", SWEEP_FORMAT_VERSION);
        json_set(*manifest, "members", cJSON_CreateArray());
        return DSEM_OK;
    }
    *manifest = read_record(path);
    if (record_number(*manifest, "format_version") > SWEEP_FORMAT_VERSION)
        return FAIL(DSEM_BAD_INPUT, "%s is of a later dsem. Use that version, or another folder.", path);
    const cJSON *members = record_item(*manifest, "members");
    bool is_whole = cJSON_IsArray(members);
    for (const cJSON *member = is_whole ? members->child : NULL; member; member = member->next)
        is_whole = is_whole && is_member(member);
    return is_whole ? DSEM_OK
                    : FAIL(DSEM_FAILURE,
                           "%s is damaged or unreadable. Remove it and repeat the sweep's commands in their "
                           "order: they find the members' folders again.",
                           path);
}

DsemStatus manifest_write(const char *folder, const cJSON *manifest) {
    SCOPED char *path = text_format("%s/sweep.json", folder);
    return write_record(path, manifest);
}

char *member_path(const char *folder, const cJSON *member) {
    return text_format("%s/%s", folder, record_text(member, "folder"));
}

static char *summary_path(const char *folder, const cJSON *member) {
    return text_format("%s/%s/summary.json", folder, record_text(member, "folder"));
}

cJSON *member_summary(const char *folder, const cJSON *member) {
    SCOPED char *path = summary_path(folder, member);
    cJSON *summary = read_record(path);
    if (*record_text(summary, "status"))
        return summary;
    cJSON_Delete(summary);
    summary = cJSON_CreateObject();
    json_set_text(summary, "status", "waiting");
    return summary;
}

DsemStatus member_record_failure(const char *folder, const cJSON *member, const char *message) {
    SCOPED char *path = summary_path(folder, member);
    SCOPED_JSON cJSON *summary = member_summary(folder, member);
    json_set_text(summary, "status", "failed");
    json_set_text(summary, "message", message);
    return write_record(path, summary);
}
