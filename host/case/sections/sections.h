/* The key tables of the sections that every case has. */
#pragma once

#include "host/case/case.h"

extern const KeyTable case_keys, constants_keys, gas_keys, scheme_keys, mesh_keys, block_keys, boundary_keys,
    time_keys, output_keys;

/* For a table whose settings are the member `name` of Case, or the array `name` of length `count`. */
#define CASE_MEMBER(name) .is_member = true, .member = offsetof(Case, name)
#define CASE_ARRAY(name, count) CASE_MEMBER(name), .count_member = offsetof(Case, count)
