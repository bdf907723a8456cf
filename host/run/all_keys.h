/* Every key that a case file may hold. */
#pragma once

#include "host/case/load.h"

/* The tables for case_load and case_parse: those of the core, the models and the monitors. Never freed. */
const KeyTable *const *all_key_tables(void);
