/* Reporting one averaged value with its standard error, which may be NaN. */
#pragma once

#include "host/io/json.h"

/* Sets the members `name` and `name`_error of a JSON object. */
void figure_summarise(cJSON *object, const char *name, double value, double error);

/* Logs one of a run's closing lines. A positive `reference` is printed beside the value, under the name
 * `source` unless that is NULL. */
void figure_print(const char *label, double value, double error, const char *source, double reference);
