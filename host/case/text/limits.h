/* What a case file may hold. Anything larger is refused with a message. */
#pragma once

enum {
    CASE_MAX_BYTES = 4 << 20,
    CASE_MAX_SECTIONS = 4096,
    CASE_MAX_CONSTANTS = 1024,
    FORMULA_MAX_NESTING = 200,      /* of parentheses, signs, powers and conditions */
    FORMULA_MAX_LENGTH = 100000,    /* instructions in one formula, with its constants written out */
    FORMULA_MAX_TOTAL = 2000000,    /* instructions compiled for one case */
    CONSTANT_MAX_FORWARD_DEPTH = 16 /* constants in a chain, each defined after the one that uses it */
};
