/* What a command prints for a file or another program to take. Unlike a log, it must arrive whole. */
#pragma once

#include "host/base/failure.h"
#include "host/io/json.h"

/* To the standard output of rank 0. Call these after the last collective call. */
DsemStatus result_print(const char *text);
/* Deletes `item`. */
DsemStatus result_print_json(cJSON *item);
