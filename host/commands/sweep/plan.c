#include "host/commands/sweep/plan.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_file.h"
#include "host/case/listing.h"
#include "host/case/text/limits.h"
#include "host/commands/sweep/axes.h"
#include "host/commands/sweep/case_change.h"
#include "host/commands/sweep/records.h"
#include "host/io/file.h"
#include "host/run/all_keys.h"

typedef struct {
    const SweepOptions *options;
    const Branch *branch;
    char *text;    /* of the case file */
    cJSON *drafts; /* a job for every member, with its `identity`, `values` and `is_wanted` too */
    cJSON *keys;   /* an object whose names are all keys that any member varies */
    /* Earlier members name the Chebyshev flux points, so `auto` keeps those, as it does on a restart. */
    bool has_chebyshev;
} Planner;

const char **job_overrides(const cJSON *job, int *count) {
    const cJSON *list = record_item(job, "overrides");
    const char **overrides = NEW(const char *, cJSON_GetArraySize(list) + 1);
    *count = 0;
    for (const cJSON *item = list->child; item; item = item->next)
        overrides[(*count)++] = item->valuestring;
    return overrides;
}

DsemStatus member_blame(const cJSON *member, DsemStatus status) {
    SCOPED char *values = combination_text(record_item(member, "vary"));
    return FAIL(status, "with %.500s: %s", values, failure_message());
}

static void add_owned_text(cJSON *list, char *text) {
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
    free(text);
}

/* With the fewest digits that read back as the same number. */
static char *time_override(const char *key, double time) {
    SCOPED char *brief = text_format("%.15g", time);
    return text_format("%s=%.*g", key, strtod(brief, NULL) == time ? 15 : 17, time);
}

static cJSON *draft_create(const Planner *planner, const cJSON *vary) {
    const SweepOptions *options = planner->options;
    cJSON *draft = cJSON_CreateObject();
    json_set(draft, "vary", cJSON_Duplicate(vary, true));
    cJSON *overrides = json_set(draft, "overrides", cJSON_CreateArray());
    for (int i = 0; i < options->override_count; i++)
        cJSON_AddItemToArray(overrides, cJSON_CreateString(options->overrides[i]));
    if (!isnan(options->duration)) {
        cJSON_AddItemToArray(overrides, cJSON_CreateString("time.steps="));
        add_owned_text(overrides, time_override("time.end", planner->branch->time + options->duration));
    }
    if (!isnan(options->settle))
        add_owned_text(overrides, time_override("statistics.start", planner->branch->time + options->settle));
    for (const cJSON *value = vary->child; value; value = value->next)
        add_owned_text(overrides, text_format("%s=%s", value->string, value->valuestring));
    return draft;
}

static void case_destroy_scoped(Case *const *settings) {
    case_destroy(*settings);
}
#define SCOPED_CASE __attribute__((cleanup(case_destroy_scoped)))

static DsemStatus parse_member(const Planner *planner, const cJSON *draft, Case **settings) {
    int count = 0;
    SCOPED const char **overrides = job_overrides(draft, &count);
    if (case_parse(all_key_tables(), planner->options->case_path, planner->text, count, overrides,
                   settings) != DSEM_OK)
        return member_blame(draft, DSEM_BAD_INPUT);
    return DSEM_OK;
}

/* Members with the same value of every varied key are one member. */
static DsemStatus draft_fill(const Planner *planner, cJSON *draft, Case **settings) {
    TRY(parse_member(planner, draft, settings));
    if (planner->has_chebyshev && !key_given(&(*settings)->scheme.header, "flux_points")) {
        cJSON_AddItemToArray(cJSON_GetObjectItem(draft, "overrides"),
                             cJSON_CreateString("scheme.flux_points=chebyshev"));
        case_destroy(*settings);
        TRY(parse_member(planner, draft, settings));
    }
    SCOPED char *as_run = case_as_run(*settings);
    SCOPED char *essence = case_result_keys(*settings);
    json_set_text(draft, "case", as_run);
    json_set_text(draft, "essence", essence);
    json_set_text(draft, "title", (*settings)->title);
    json_set_number(draft, "wall_seconds", (*settings)->output.wall_seconds);
    cJSON *values = json_set(draft, "values", cJSON_CreateObject());
    for (const cJSON *key = planner->keys->child; key; key = key->next)
        json_set_text(values, key->string, axes_value_in(*settings, key->string));
    SCOPED char *identity = json_text(values);
    json_set_text(draft, "identity", identity);
    return DSEM_OK;
}

static DsemStatus reject_change(const Planner *planner, const cJSON *draft, const char *change) {
    return FAIL(DSEM_BAD_INPUT,
                "the case has changed since the member %s of %s ran: %s. Change it back, or choose another "
                "folder with -o.",
                record_text(draft, "folder"), planner->options->folder, change);
}

/* The earlier case is read again, so that a new version's added defaults are no change. */
static DsemStatus check_unchanged(const Planner *planner, const cJSON *draft, const char *path) {
    SCOPED char *text = NULL;
    SCOPED_CASE Case *earlier = NULL;
    TRY(file_read_text(path, &text));
    TRY(case_parse(all_key_tables(), path, text, 0, NULL, &earlier));
    SCOPED char *essence = case_result_keys(earlier);
    SCOPED char *change = case_change(essence, record_text(draft, "essence"));
    return change ? reject_change(planner, draft, change) : DSEM_OK;
}

static char *earlier_case_path(const Planner *planner, const cJSON *member) {
    return text_format("%s/%s/case.ini", planner->options->folder, record_text(member, "folder"));
}

/* Compares a member's folder with its case, and notes whether anything is left to run. */
static DsemStatus draft_compare(const Planner *planner, cJSON *draft, const Case *settings) {
    SCOPED char *path = earlier_case_path(planner, draft);
    if (file_exists(path))
        TRY(check_unchanged(planner, draft, path));
    SCOPED_JSON cJSON *summary = member_summary(planner->options->folder, draft);
    const char *status = record_text(summary, "status");
    const double time = record_number(summary, "time");
    const double steps = record_number(summary, "steps");
    const double end = settings->time.end;
    const double rounding = 1e-12 * fabs(time);
    if (time > end + rounding || steps > (double)settings->time.steps) {
        SCOPED char *change =
            text_format("it has reached step %.0f and time %g, which is past the new end", steps, time);
        return reject_change(planner, draft, change);
    }
    const bool has_ended = time >= end - rounding || steps == (double)settings->time.steps;
    const bool is_done = !strcmp(status, "diverged") || (!strcmp(status, "finished") && has_ended);
    json_set(draft, "is_done", cJSON_CreateBool(is_done));
    return DSEM_OK;
}

static bool has_started(const Planner *planner, const cJSON *member) {
    SCOPED char *path = earlier_case_path(planner, member);
    return file_exists(path);
}

static bool names_chebyshev(const Planner *planner, const cJSON *member) {
    SCOPED char *path = earlier_case_path(planner, member);
    SCOPED char *text = NULL;
    return file_exists(path) && file_read_text(path, &text) == DSEM_OK &&
           strstr(text, "\nflux_points = chebyshev\n");
}

static DsemStatus add_earlier(Planner *planner, const cJSON *member) {
    cJSON *draft = draft_create(planner, record_item(member, "vary"));
    cJSON_AddItemToArray(planner->drafts, draft);
    json_set_text(draft, "folder", record_text(member, "folder"));
    json_set_text(draft, "mesh", record_text(member, "mesh"));
    SCOPED_CASE Case *settings = NULL;
    TRY(draft_fill(planner, draft, &settings));
    return draft_compare(planner, draft, settings);
}

static cJSON *draft_with(const Planner *planner, const char *name, const char *text) {
    cJSON *draft = planner->drafts->child;
    while (draft && strcmp(record_text(draft, name), text) != 0)
        draft = draft->next;
    return draft;
}

/* The lowest that no member has, so that a member that never started gets its name again. */
static int free_number(const Planner *planner) {
    const int count = cJSON_GetArraySize(planner->drafts);
    SCOPED bool *is_taken = NEW(bool, count + 2);
    for (const cJSON *draft = planner->drafts->child; draft; draft = draft->next) {
        const long number = strtol(record_text(draft, "folder"), NULL, 10);
        is_taken[number > 0 && number <= count ? number : 0] = true;
    }
    int number = 1;
    while (is_taken[number])
        number++;
    return number;
}

static DsemStatus add_wanted(Planner *planner, const cJSON *vary) {
    SCOPED_JSON cJSON *fresh = draft_create(planner, vary);
    SCOPED_CASE Case *settings = NULL;
    TRY(draft_fill(planner, fresh, &settings));
    cJSON *draft = draft_with(planner, "identity", record_text(fresh, "identity"));
    if (!draft) {
        SCOPED char *folder = combination_folder(vary, free_number(planner));
        json_set_text(fresh, "folder", folder);
        TRY(draft_compare(planner, fresh, settings));
        draft = cJSON_Duplicate(fresh, true);
        cJSON_AddItemToArray(planner->drafts, draft);
    }
    json_set(draft, "is_wanted", cJSON_CreateTrue());
    return DSEM_OK;
}

static void note_keys(cJSON *keys, const cJSON *vary) {
    for (const cJSON *value = vary->child; value; value = value->next)
        if (!record_item(keys, value->string))
            json_set(keys, value->string, cJSON_CreateNull());
}

/* A member that never started holds nothing, so it stays only if it is asked for again. */
static DsemStatus make_drafts(Planner *planner, const cJSON *members) {
    SCOPED_JSON cJSON *combinations = NULL;
    TRY(axes_combinations(planner->options, &combinations));
    for (const cJSON *member = members->child; member; member = member->next)
        if (has_started(planner, member))
            note_keys(planner->keys, record_item(member, "vary"));
    note_keys(planner->keys, combinations->child);
    for (const cJSON *member = members->child; member; member = member->next)
        planner->has_chebyshev |= names_chebyshev(planner, member);
    for (const cJSON *member = members->child; member; member = member->next)
        if (has_started(planner, member))
            TRY(add_earlier(planner, member));
    for (const cJSON *vary = combinations->child; vary; vary = vary->next)
        TRY(add_wanted(planner, vary));
    return DSEM_OK;
}

static cJSON *copy_of(const cJSON *draft, const char *const *names) {
    cJSON *copy = cJSON_CreateObject();
    for (; *names; names++)
        if (record_item(draft, *names))
            json_set(copy, *names, cJSON_Duplicate(record_item(draft, *names), true));
    return copy;
}

static void publish(const Planner *planner, cJSON *manifest, cJSON *jobs) {
    static const char *const of_member[] = {"folder", "vary", "values", "mesh", NULL};
    static const char *const of_job[] = {"folder", "vary", "overrides", "case", "wall_seconds", NULL};
    json_set_text(manifest, "title", record_text(planner->drafts->child, "title"));
    if (planner->branch->path && !record_item(manifest, "from")) {
        json_set_text(manifest, "from", planner->branch->source);
        json_set_integer(manifest, "from_step", planner->branch->step);
        json_set_number(manifest, "from_time", planner->branch->time);
    }
    cJSON *members = json_set(manifest, "members", cJSON_CreateArray());
    for (const cJSON *draft = planner->drafts->child; draft; draft = draft->next) {
        cJSON_AddItemToArray(members, copy_of(draft, of_member));
        if (record_item(draft, "is_wanted") && !cJSON_IsTrue(record_item(draft, "is_done")))
            cJSON_AddItemToArray(jobs, copy_of(draft, of_job));
    }
}

DsemStatus sweep_plan(const SweepOptions *options, const Branch *branch, cJSON *manifest, cJSON *jobs) {
    SCOPED char *text = NULL;
    TRY(text_file_read(options->case_path, CASE_MAX_BYTES, &text));
    SCOPED_JSON cJSON *drafts = cJSON_CreateArray();
    SCOPED_JSON cJSON *keys = cJSON_CreateObject();
    Planner planner = {.options = options, .branch = branch, .text = text, .drafts = drafts, .keys = keys};
    TRY(make_drafts(&planner, record_item(manifest, "members")));
    publish(&planner, manifest, jobs);
    return DSEM_OK;
}
