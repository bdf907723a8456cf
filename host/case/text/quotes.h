/* Quotes and comments around a value. The caller frees the strings that these return. */
#pragma once

#include <stddef.h>

/* The length of the quoted text that starts here, quotes included; 0 if there is none. Inside it, a doubled
 * straight quote stands for one. */
size_t quoted_length(const char *text);

/* Trims blanks, and then quotes that enclose all the rest. */
char *unquoted(const char *text);

/* Quotes the text if a case file would otherwise read it differently. */
char *quoted_if_needed(const char *text);

/* Cleans a value that is not free text: makes typeset signs plain, and cuts off a comment that follows with
 * no blank before it. */
char *plain_value(const char *text);
