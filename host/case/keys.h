/* How a section of the case file declares its keys. Parsing, defaults, messages, the case as run and the
 * key reference all come from these tables. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "host/base/failure.h"

typedef struct Case Case;
typedef struct CaseSource CaseSource;

enum { KEY_LIST_CAPACITY = 64 };

typedef struct {
    int count;
    double values[KEY_LIST_CAPACITY];
} NumberList;

/* Each type, and the C type of the member that it fills. */
typedef enum {
    KEY_INTEGER,  /* int, or int[count] */
    KEY_LONG,     /* int64_t */
    KEY_REAL,     /* double, or double[count] */
    KEY_INTEGERS, /* NumberList of whole numbers */
    KEY_REALS,    /* NumberList */
    KEY_BOOLEAN,  /* bool */
    KEY_CHOICE,   /* an enum: the index into `choices` */
    KEY_VARIANT,  /* Variant: one of `choices`, then numbers, as in `tanh 4.0` */
    KEY_AXES,     /* int: bit d is set for axis d; `none` is 0 */
    KEY_TEXT,     /* char *, NULL when absent */
    KEY_PATH,     /* char *, made absolute against the case file's folder; NULL when absent */
    KEY_FORMULA   /* Formula *, NULL when absent */
} KeyType;

typedef struct {
    int choice;
    NumberList numbers;
} Variant;

typedef enum {
    RANGE_FINITE,
    RANGE_NOT_NEGATIVE,
    RANGE_POSITIVE,
    RANGE_POSITIVE_OR_INFINITE,
    RANGE_BETWEEN /* minimum <= value <= maximum */
} KeyRange;

typedef struct {
    const char *name;
    KeyType type;
    size_t offset;        /* of the member in the section's settings */
    const char *fallback; /* the default, as a user would write it; NULL leaves the member zero */
    bool required;
    int count; /* length of a fixed list; 0 for a single value */
    KeyRange range;
    double minimum, maximum;
    const char *const *choices; /* NULL-terminated */
    unsigned variables;         /* KEY_FORMULA: bit v allows FormulaVariable v */
    const char *replaces;       /* keys of the file, separated by spaces, that a --set of this one drops */
    const char *help;
} Key;

/* The choices of a key that names one axis. */
#define AXIS_CHOICES ((const char *const[]){"x", "y", "z", NULL})

/* One section as the user wrote it: knows the file and line, or the --set, behind each key. */
typedef struct SectionSource SectionSource;

/* Each table's settings begin with this. */
typedef struct {
    SectionSource *source;
    const char *label; /* `ymin` in [boundary.ymin]; NULL in a section that stands once */
    bool present;      /* written by the user, and not only defaults */
} SectionHeader;

/* The keys that fill one struct of settings. One table founds a section, and others may add keys to it. */
typedef struct {
    const char *section;
    const char *help; /* of the section; NULL in a table that adds keys to another's */
    bool labelled;    /* the section stands any number of times, as [section.label] */
    size_t size;      /* of the settings, which begin with a SectionHeader */
    const Key *keys;
    int key_count;
    /* Rules between keys, run once all are parsed. It may fill in derived members. Sections are checked in
     * the order of their founding tables, and within a section the founding table comes last. May be NULL. */
    DsemStatus (*check)(Case *whole, void *settings);
    /* Only for settings that are a member of Case: its offset or, if the section is labelled, those of the
     * pointer to their array and of its length. */
    bool is_member;
    size_t member, count_member;
} KeyTable;

/* A list of tables ends with NULL. */
#define KEY_TABLES(...) ((const KeyTable *const[]){__VA_ARGS__, NULL})

/* The settings that `table` has filled in the same section as `section`. The case owns them. */
void *section_settings(const SectionHeader *section, const KeyTable *table);

/* Whether the file or a --set gives the key. One written exactly as its `fallback` does not count, since the
 * case as run spells those out. */
bool key_given(const SectionHeader *section, const char *key);

/* Refuses any of the keys `dependents` (ended by NULL) if the key `selector`, which switches them on, was
 * left out. The message suggests `example` as its value. */
DsemStatus key_require_selector(const SectionHeader *section, const char *selector, const char *example,
                                const char *const *dependents);

/* Logs a warning for each of `keys` (ended by NULL) that is given, though the value of the key `selector`
 * leaves it without effect. It keeps quiet if a --set chose that value over the file's keys, as a sweep does.
 */
void key_warn_if_idle(const SectionHeader *section, const char *selector, const char *const *keys);

/* If the file gives `key` and a --set gives `selector`, removes `key` from the section and returns true. For
 * a key that the new choice makes meaningless. The caller resets the parsed member. */
bool key_drop_if_overridden(const SectionHeader *section, const char *key, const char *selector);

/* Records "file:line: section.key: ..." and returns DSEM_BAD_INPUT. A NULL or absent key blames the section.
 */
DsemStatus key_reject(const SectionHeader *section, const char *key, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
