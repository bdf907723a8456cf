#pragma once

/* Every section and key, as a Markdown page. Free it. */
char *key_reference(void);
