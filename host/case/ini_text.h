/* The two ways that text enters a case: the file, and --set. */
#pragma once

#include "host/case/source.h"

/* Adds the sections and keys of a case file to `source`. `text` is UTF-8 whose lines end in \n. The message
 * of a failure names the file and line. */
DsemStatus source_read_ini(CaseSource *source, const char *text);

/* Applies one --set, which is section.key=value or section.label.key=value. An empty value removes the
 * key. */
DsemStatus source_override(CaseSource *source, const char *override);
