/* A case as the user wrote it: the text of each key, and where it stands. */
#pragma once

#include "host/case/keys.h"

/* A line of the file, or one of these. */
enum { LINE_NONE = 0, LINE_OVERRIDE = -1 };

typedef struct {
    char *name; /* as its table spells it */
    char *value;
    int line;
} Entry;

typedef struct {
    const KeyTable *table;
    void *settings; /* that its keys fill */
} SectionPart;

struct SectionSource {
    const char *name;
    SectionPart *parts; /* the founding table, and then those that add to it */
    int part_count;
    char *label;
    const char *path;
    int line;
    Entry *entries;
    int entry_count;
};

struct CaseSource {
    const KeyTable *const *tables;
    const char *path;
    SectionSource **sections;
    int section_count;
};

/* The one section whose keys are names that the user chooses. */
#define CONSTANTS_SECTION "constants"

/* The keys of [gas] that formulas may use by name; ends with NULL. */
extern const char *const gas_constant_names[];

/* An empty source, which borrows both arguments. Release it with source_destroy. */
CaseSource *source_create(const KeyTable *const *tables, const char *path);
void source_destroy(CaseSource *source);

/* Finds or adds the section that a heading such as `boundary.ymin` names. `source` owns *section. `line` is
 * the heading's, or LINE_OVERRIDE. The messages of this call and the next do not say where. */
DsemStatus source_open(CaseSource *source, const char *heading, int line, SectionSource **section);

/* Stores a copy of the text of one key, and refuses an unknown key or one that the file repeats. With
 * LINE_OVERRIDE it replaces the key, or for an empty value removes it. */
DsemStatus source_set(const CaseSource *source, SectionSource *section, const char *name, const char *value,
                      int line);

/* The unlabelled section `name`, which a table must found. It is added, empty, if the user left it out. */
SectionSource *source_section(CaseSource *source, const char *name);

/* The table that founds the section `name`, or NULL if there is no such section. */
const KeyTable *source_founder(const CaseSource *source, const char *name);

/* Whether `table` belongs to this section. */
bool section_takes(const SectionSource *section, const KeyTable *table);

/* The settings that `table` fills in this section, which the case owns; NULL if it does not belong there. */
void *source_part_settings(const SectionSource *section, const KeyTable *table);

/* What the user wrote for a key, or NULL if nothing. The pointer is valid until the section's keys change. */
Entry *source_entry(const SectionSource *section, const char *name);

/* The key's row in the section's tables, in any letter case; NULL if there is none. */
const Key *key_named(const SectionSource *section, const char *name);

/* Puts "file:line: section.key: " before the recorded message, and returns DSEM_BAD_INPUT. */
DsemStatus source_blame(const SectionSource *section, const char *key);
