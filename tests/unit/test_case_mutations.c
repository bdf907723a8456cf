/* Seeded mutations of a case: each is refused with its file's name, or survives a round trip. Most telling in
 * a build with DSEM_SANITIZE. DSEM_MUTATIONS sets how many. */
#include <string.h>

#include "host/base/memory.h"
#include "host/base/text/text_file.h"
#include "host/case/case.h"
#include "host/case/listing.h"
#include "host/run/all_keys.h"
#include "tests/support/unit.h"

static const char original[] =
    "[case]\ntitle = \"A ; case\"\n[constants]\nh = 2\nr = hypot(x, y - h)\n"
    "[mesh]\nelements = 4, 6, 4\nupper = 2 * pi h 2\nperiodic = x z\nstretch_y = tanh 4.0 ; walls\n"
    "[gas]\nreynolds = 1.6d3\nmach = 0.4\n[scheme]\norder = 6\nstart_orders = 2 3\nstart_until = 1,2\n"
    "[boundary.ymin]\ntype = isothermal_wall\nu = t < 1 ? sin(t)^2 : 1\n[boundary.default]\ntype = "
    "slip_wall\n"
    "[initial]\ntype = formula\nu = max(0, 1 - r**2) \\\n  + if(x > 0 && y != 1, mach, -e)\nspectrum_file = "
    "'a b.txt'\n"
    "[filter]\ntype = modal\nconserve = no\nblend = min(1, d)\n[time]\nsteps = 10\n[output]\nwall_time = "
    "1:00:00\n";

static const char *const words[] = {"\n",
                                    "\n  ",
                                    "\r",
                                    "\t",
                                    " ",
                                    "\"",
                                    "'",
                                    ";",
                                    " #",
                                    "\\",
                                    "\\\n",
                                    "=",
                                    ":",
                                    "[",
                                    "]",
                                    ".",
                                    ",",
                                    "(",
                                    ")",
                                    "-",
                                    "?",
                                    "inf",
                                    "1e308",
                                    "0",
                                    "99999999999",
                                    "\u00A0",
                                    "\u201C",
                                    "\u201D",
                                    "\u2212",
                                    "\xFF\xFE",
                                    "\xEF\xBB\xBF",
                                    "\x1A"};

enum { CAPACITY = 4096, LONGEST_COPY = 60 };

static size_t below(size_t limit, uint64_t *seed) {
    return (size_t)(unit_random(seed) * (double)limit);
}

static size_t mutate(char *bytes, size_t length, uint64_t *seed) {
    const size_t at = below(length, seed);
    const size_t kind = below(5, seed);
    if (kind == 0) {
        bytes[at] = (char)below(256, seed);
        return length;
    }
    const char *added =
        kind == 1 ? original + below(sizeof original, seed) : words[below(COUNT_OF(words), seed)];
    const size_t added_length = kind == 2 ? 0 : strnlen(added, 1 + below(LONGEST_COPY, seed));
    const size_t removed = kind == 2 || kind == 3 ? below(length - at < 8 ? length - at : 8, seed) : 0;
    memmove(bytes + at + added_length, bytes + at + removed, length - at - removed);
    memcpy(bytes + at, added, added_length);
    return length + added_length - removed;
}

static bool is_accepted(const char *bytes, size_t length) {
    SCOPED char *text = NULL;
    Case *settings = NULL;
    DsemStatus status = text_decode("/a/mutant.ini", bytes, length, &text);
    if (status == DSEM_OK)
        status = case_parse(all_key_tables(), "/a/mutant.ini", text, 0, NULL, &settings);
    if (status != DSEM_OK) {
        assert_fails(status, DSEM_BAD_INPUT, "mutant.ini");
        return false;
    }
    SCOPED char *first = case_as_run(settings);
    case_destroy(settings);
    assert_ok(case_parse(all_key_tables(), "/b/case.ini", first, 0, NULL, &settings));
    SCOPED char *second = case_as_run(settings);
    case_destroy(settings);
    assert_string_equal(second, first);
    return true;
}

static void mutants_are_refused_or_reload(void **state) {
    (void)state;
    const char *wanted = getenv("DSEM_MUTATIONS");
    const long count = wanted ? strtol(wanted, NULL, 10) : 10000;
    assert_true(is_accepted(original, strlen(original)));
    uint64_t seed = 1;
    long accepted = 0;
    for (long trial = 0; trial < count; trial++) {
        char bytes[CAPACITY];
        size_t length = strlen(original);
        memcpy(bytes, original, sizeof original);
        for (long change = 0; change <= trial % 4; change++)
            length = mutate(bytes, length, &seed);
        accepted += is_accepted(bytes, length);
    }
    assert_in_range(accepted, count / 100, count / 2);
}

UNIT_TESTS(cmocka_unit_test(mutants_are_refused_or_reload))
