#include "host/case/difference.h"

#include <math.h>
#include <string.h>

#include "host/base/memory.h"
#include "host/case/formula/formula.h"
#include "host/case/source.h"

static bool same_text(const char *one, const char *other) {
    return one && other ? !strcmp(one, other) : one == other;
}

static bool same_numbers(const double *one, const double *other, int count) {
    for (int i = 0; i < count; i++)
        if (one[i] != other[i])
            return false;
    return true;
}

static bool same_list(const NumberList *one, const NumberList *other) {
    return one->count == other->count && same_numbers(one->values, other->values, one->count);
}

static bool same_formula(const Formula *one, const Formula *other) {
    if (!one || !other || one->length != other->length)
        return one == other;
    for (int i = 0; i < one->length; i++) {
        const FormulaInstruction first = one->program[i];
        const FormulaInstruction second = other->program[i];
        if (first.operation != second.operation || first.index != second.index ||
            !(first.constant == second.constant || (isnan(first.constant) && isnan(second.constant))))
            return false;
    }
    return true;
}

static bool same_value(const Key *key, const void *one, const void *other) {
    const int count = key->count ? key->count : 1;
    switch (key->type) {
    case KEY_INTEGER:
    case KEY_CHOICE:
    case KEY_AXES:
        return !memcmp(one, other, count * sizeof(int));
    case KEY_LONG:
        return *(const int64_t *)one == *(const int64_t *)other;
    case KEY_REAL:
        return same_numbers(one, other, count);
    case KEY_INTEGERS:
    case KEY_REALS:
        return same_list(one, other);
    case KEY_BOOLEAN:
        return *(const bool *)one == *(const bool *)other;
    case KEY_VARIANT:
        return ((const Variant *)one)->choice == ((const Variant *)other)->choice &&
               same_list(&((const Variant *)one)->numbers, &((const Variant *)other)->numbers);
    case KEY_FORMULA:
        return same_formula(*(Formula *const *)one, *(Formula *const *)other);
    case KEY_TEXT:
    case KEY_PATH:
        break;
    }
    return same_text(*(char *const *)one, *(char *const *)other);
}

static const char *written(const SectionSource *section, const char *name, const char *fallback) {
    const Entry *entry = source_entry(section, name);
    return entry ? entry->value : fallback;
}

/* A key that neither case gives can differ only through another, which is listed itself. */
static void compare_keys(const SectionSource *before, const SectionSource *now, Records *differences) {
    for (int p = 0; p < now->part_count; p++)
        for (const Key *key = now->parts[p].table->keys;
             key && key < now->parts[p].table->keys + now->parts[p].table->key_count; key++) {
            const KeyDifference difference = {now->name,
                                              now->label,
                                              key->name,
                                              key->type == KEY_PATH,
                                              written(before, key->name, key->fallback),
                                              written(now, key->name, key->fallback)};
            if ((difference.before || difference.now) &&
                !same_value(key, (const char *)before->parts[p].settings + key->offset,
                            (const char *)now->parts[p].settings + key->offset))
                records_append(differences, &difference, 1);
        }
}

static void compare_constants(const SectionSource *before, const SectionSource *now, Records *differences) {
    for (const Entry *entry = now->entries; entry && entry < now->entries + now->entry_count; entry++) {
        const char *earlier = written(before, entry->name, NULL);
        if (!same_text(earlier, entry->value))
            *(KeyDifference *)records_add(differences) =
                (KeyDifference){now->name, NULL, entry->name, false, earlier, entry->value};
    }
}

static const SectionSource *counterpart(const SectionSource *section, const CaseSource *other) {
    for (int i = 0; i < other->section_count; i++)
        if (same_text(section->name, other->sections[i]->name) &&
            same_text(section->label, other->sections[i]->label))
            return other->sections[i];
    return NULL;
}

Records case_differences(const Case *before, const Case *now) {
    Records differences = RECORDS_OF(KeyDifference);
    for (int i = 0; i < now->written->section_count; i++) {
        const SectionSource *section = now->written->sections[i];
        const SectionSource *earlier = counterpart(section, before->written);
        if (!earlier)
            *(KeyDifference *)records_add(&differences) =
                (KeyDifference){section->name, section->label, .now = ""};
        else if (same_text(section->name, CONSTANTS_SECTION))
            compare_constants(earlier, section, &differences);
        else
            compare_keys(earlier, section, &differences);
    }
    for (int i = 0; i < before->written->section_count; i++) {
        const SectionSource *section = before->written->sections[i];
        if (!counterpart(section, now->written))
            *(KeyDifference *)records_add(&differences) =
                (KeyDifference){section->name, section->label, .before = ""};
    }
    return differences;
}

static char *value_text(const char *value) {
    return value ? text_format("`%.200s`", value) : text_format("not given");
}

char *difference_text(const KeyDifference *difference) {
    const char *label = difference->label;
    SCOPED char *section = text_format("%s%s%s", difference->section, label ? "." : "", label ? label : "");
    if (!difference->key)
        return text_format("[%s] is %s", section, difference->now ? "new" : "gone");
    SCOPED char *before = value_text(difference->before);
    SCOPED char *now = value_text(difference->now);
    if (same_text(difference->before, difference->now))
        return text_format("%s.%s is still %s, but that has another value", section, difference->key, now);
    return text_format("%s.%s was %s and is now %s", section, difference->key, before, now);
}
