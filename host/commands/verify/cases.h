/* Small built-in cases that between them reach each part of a GPU step. */
#pragma once

#include "host/case/case.h"

enum { VERIFY_OVERRIDES = 10 };

typedef struct {
    const char *name;
    const char *text;
    const char *overrides[VERIFY_OVERRIDES];
    int starting_order; /* of the initial field, if not the case's own */
} VerifyCase;

extern const VerifyCase verify_cases[];
extern const int verify_case_count;

/* Parses the case, with enough elements that each of `ranks` has some. Release *settings with
 * case_destroy. */
DsemStatus verify_case_parse(const VerifyCase *test, int ranks, Case **settings);
