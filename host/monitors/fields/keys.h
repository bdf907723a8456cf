/* The keys of [output] for field files. */
#pragma once

#include "host/case/case.h"

typedef enum { AT_END_AUTO, AT_END_YES, AT_END_NO } AtEndChoice;

/* The largest run whose last field is written without being asked for. */
#define AUTOMATIC_FIELD_POINTS 2e7

typedef struct {
    SectionHeader header;
    double fields_interval; /* in flow time; 0 for none */
    int64_t fields_every;   /* in steps; 0 for none */
    AtEndChoice fields_at_end;
    char *fields;             /* names of variables; NULL for the default ones */
    unsigned field_variables; /* derived from `fields`: a bit for each FieldVariable */
    Precision fields_precision;
    int fields_order, fields_parts; /* 0: chosen for the mesh */
    bool surfaces, mean_fields;
} FieldsSettings;

/* The name of each FieldVariable, ended by NULL. */
extern const char *const field_variable_names[];

extern const KeyTable fields_keys;

static inline const FieldsSettings *fields_settings(const Case *whole) {
    return case_settings(whole, &fields_keys);
}
