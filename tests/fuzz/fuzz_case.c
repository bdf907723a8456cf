/* A libFuzzer target: any bytes, taken as a case file, are refused with the file's name, or give settings
 * whose case as run loads to the same again. Each first line that starts with @ is an override. */
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_file.h"
#include "host/case/case.h"
#include "host/case/listing.h"
#include "host/run/all_keys.h"
#include "tests/fuzz/fuzzing.h"

enum { MOST_OVERRIDES = 4 };
static char *path;

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    path = text_format("%s/mutant.ini", fuzz_start(argc, argv));
    return 0;
}

static char *text_as_run(Case *settings) {
    char *text = case_as_run(settings);
    case_destroy(settings);
    return text;
}

static void parse(const uint8_t *data, size_t size, int override_count, const char *const *overrides) {
    SCOPED char *text = NULL;
    Case *settings = NULL;
    DsemStatus status = text_decode(path, data, size, &text);
    if (status == DSEM_OK)
        status = case_parse(all_key_tables(), path, text, override_count, overrides, &settings);
    if (status != DSEM_OK) {
        REQUIRE(status == DSEM_BAD_INPUT);
        REQUIRE(strstr(failure_message(), path) || (override_count && strstr(failure_message(), "--set")));
        return;
    }
    SCOPED char *first = text_as_run(settings);
    SCOPED char *saved = NULL;
    REQUIRE(text_decode("case.ini", first, strlen(first), &saved) == DSEM_OK);
    /* An override keeps its bytes, since it may name a file. A case file cannot hold those that are not
     * UTF-8. */
    if (override_count && strcmp(first, saved) != 0)
        return;
    REQUIRE(case_parse(all_key_tables(), "/elsewhere/case.ini", saved, 0, NULL, &settings) == DSEM_OK);
    SCOPED char *second = text_as_run(settings);
    REQUIRE(strcmp(first, second) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *overrides[MOST_OVERRIDES];
    int count = 0;
    for (const uint8_t *end = NULL;
         count < MOST_OVERRIDES && size && *data == '@' && (end = memchr(data, '\n', size));) {
        overrides[count++] = text_format("%.*s", (int)(end - data - 1), (const char *)data + 1);
        size -= (size_t)(end + 1 - data);
        data = end + 1;
    }
    parse(data, size, count, (const char *const *)overrides);
    while (count)
        free(overrides[--count]);
    return 0;
}
