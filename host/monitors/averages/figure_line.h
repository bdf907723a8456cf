/* One figure and its standard error, which may be NaN. */
#pragma once

#include "host/io/json.h"

/* The members `name` and `name`_error. */
void figure_summarise(cJSON *object, const char *name, double value, double error);

/* A closing line. A positive `reference` is printed beside it, under the name `source` unless that is NULL.
 */
void figure_print(const char *label, double value, double error, const char *source, double reference);
