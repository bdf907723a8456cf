/* What a command prints for a file or another program to take. Unlike a log, it must arrive whole. */
#pragma once

#include "host/base/failure.h"
#include "host/io/json.h"

/* Prints to the standard output of rank 0, and fails on that rank alone, so call these after the last
 * collective call. */
DsemStatus result_print(const char *text);

/* The same for JSON. It deletes `item`. */
DsemStatus result_print_json(cJSON *item);
