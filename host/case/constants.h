/* [constants], and the numbers of [gas], as names for formulas. */
#pragma once

#include "host/case/formula/compile.h"
#include "host/case/source.h"

typedef struct Definition Definition;

typedef struct {
    FormulaScope scope; /* first, so that the scope leads back here */
    const char **names;
    Definition *definitions;
    int depth;   /* of names that are being compiled */
    bool blamed; /* the failure's message already names the definition at fault */
} Constants;

/* Compiles every definition, after which constants->scope resolves their names. Borrows `source`. Call
 * constants_destroy afterwards, whatever the status. */
DsemStatus constants_create(CaseSource *source, Constants *constants);
void constants_destroy(Constants *constants);

/* Logs a warning for each constant given by --set that no formula has used, since its name is likely
 * misspelt. Call it after all keys are parsed. */
void constants_warn_of_idle_overrides(const Constants *constants, CaseSource *source);
