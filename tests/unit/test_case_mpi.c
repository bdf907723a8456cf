#include <math.h>
#include <string.h>
#include <unistd.h>

#include "host/base/memory.h"
#include "host/base/text/text_buffer.h"
#include "host/case/case.h"
#include "host/case/listing.h"
#include "host/initial/keys.h"
#include "host/models/filter/keys.h"
#include "host/models/sources/keys.h"
#include "host/run/all_keys.h"
#include "tests/support/unit.h"

/* Ten lines, so that what a test adds starts on line 11. */
#define BASE                                                                                                 \
    "[mesh]\nelements = 2 2 2\nperiodic = x y z\n[scheme]\norder = 3\n[time]\nend = 1\n"                     \
    "[gas]\nreynolds = 1600\nmach = 0.1\n"

static DsemStatus parse(const char *text, const char *override, Case **settings) {
    return case_parse(all_key_tables(), "/cases/a.ini", text, override != NULL, &override, settings);
}

static char *as_run(const char *text, const char *override) {
    Case *settings = NULL;
    assert_ok(parse(text, override, &settings));
    char *written = case_as_run(settings);
    case_destroy(settings);
    return written;
}

static void all_ranks_load_the_file_or_fail_together(void **state) {
    (void)state;
    Case *settings = NULL;
    const char *path =
        unit_write_file("my case.ini", BASE "[initial]\ntype = isotropic\nspectrum_file = a table.txt\n");
    assert_ok(case_load(all_key_tables(), path, 0, NULL, MPI_COMM_WORLD, &settings));
    assert_string_equal(settings->title, "my case.ini");
    assert_string_equal(initial_settings(settings)->spectrum_file, unit_scratch_path("a table.txt"));
    assert_true(settings->gas.reynolds == 1600 && settings->gas.prandtl == 0.72 &&
                settings->scheme.order == 3);
    assert_true(initial_settings(settings)->header.present && !filter_settings(settings)->header.present);
    case_destroy(settings);
    assert_fails(
        case_load(all_key_tables(), unit_scratch_path("absent.ini"), 0, NULL, MPI_COMM_WORLD, &settings),
        DSEM_BAD_INPUT, "absent.ini: No such file");
}

static void untidy_files_mean_the_same(void **state) {
    (void)state;
    SCOPED char *tidy = as_run(BASE "[initial]\nu = -x + 1\n", NULL);
    const char *const untidy[] = {
        BASE "[ INITIAL ] # start\r\n\tU\t=\t-x + 1\t; it's \"fine\"\r\n",
        BASE "[initial];start\r  u: '-x + 1'#c",
        BASE "# caf\xE9\n\n[initial]\nu = \"-x + 1\" ; c\n",
        BASE "[initial]\nu\u00A0=\u00A0\u201C\u2212x + 1\u201D\n",
        BASE "[initial]\nu = -x + 1;\n",
        BASE "[initial]\nu = -x ; first\n    + 1\n",
        BASE "[initial]\nu = -x\\\n+ 1\n",
        BASE "[initial]\nseed = 1\n    u = -x + 1\n[initial]\n",
        "\xEF\xBB\xBF" BASE "[initial]\nu=-x + 1",
    };
    for (int i = 0; i < COUNT_OF(untidy); i++) {
        SCOPED char *written = as_run(untidy[i], NULL);
        assert_string_equal(written, tidy);
    }
}

static void long_lines_are_kept_whole(void **state) {
    (void)state;
    TextBuffer text = {0};
    text_append(&text, BASE "; %0500d\n[boundary.%0300d]\ntype = farfield\nu = 0", 0, 7);
    for (int i = 0; i < 3000; i++)
        text_append(&text, " + x**2/4");
    Case *settings = NULL;
    assert_ok(parse(text.text, NULL, &settings));
    assert_int_equal(strlen(settings->boundaries[0].header.label), 300);
    assert_near(formula_value(settings->boundaries[0].state.of[GIVEN_U], (double[FORMULA_VARIABLES]){2}),
                3000, 0);
    case_destroy(settings);
    free(text.text);
}

static void constants_reach_every_formula(void **state) {
    (void)state;
    Case *settings = NULL;
    assert_ok(parse(BASE "prandtl = R/4\n[initial]\np = p0 + r\n"
                         "[constants]\nr = R*hypot(x, y)\nR = 1\np0 = 1/(gamma*Mach^2)\n",
                    "constants.R=2", &settings));
    assert_near(settings->gas.prandtl, 0.5, 0);
    assert_near(formula_value(initial_settings(settings)->state.of[GIVEN_PRESSURE],
                              (double[FORMULA_VARIABLES]){3, 4}),
                10 + 100 / 1.4, 1e-13);
    case_destroy(settings);
}

static void overrides_add_replace_and_remove(void **state) {
    (void)state;
    const char *const overrides[] = {"Scheme.Order=4",      "scheme.order = 5",
                                     "time.end=",           "time.steps=7",
                                     "filter.every=10",     "boundary.wing tip.2.type=slip_wall",
                                     "output.wall_time=2H", "initial.spectrum_file=e.txt"};
    Case *settings = NULL;
    assert_ok(case_parse(all_key_tables(), "/cases/a.ini",
                         BASE "[filter]\ntype = modal\ninterval = 0.2\n[initial]\ntype = isotropic\n"
                              "[boundary.wing tip.2]\ntype = periodic\npartner = root\n",
                         COUNT_OF(overrides), overrides, &settings));
    assert_true(settings->scheme.order == 5 && settings->time.steps == 7 && isinf(settings->time.end));
    assert_true(filter_settings(settings)->every == 10 && filter_settings(settings)->interval == 0);
    assert_string_equal(settings->boundaries[0].header.label, "wing tip.2");
    assert_true(!settings->boundaries[0].partner && settings->output.wall_seconds == 7200);
    SCOPED char *folder = getcwd(NULL, 0);
    SCOPED char *table = text_format("%s/e.txt", folder);
    assert_string_equal(initial_settings(settings)->spectrum_file, table);
    case_destroy(settings);
}

static void the_case_as_run_reloads_from_anywhere(void **state) {
    (void)state;
    SCOPED char *first = as_run(BASE "[initial]\ntype = isotropic\nspectrum_file = \"a ;b "
                                     "#'c'.txt\"\n[boundary.\"x] ;y\"]\ntype = slip_wall",
                                "case.title=say \"hi\" ; # \\");
    assert_non_null(strstr(first, "\nprandtl = 0.72\n"));
    Case *settings = NULL;
    assert_ok(case_parse(all_key_tables(), "elsewhere/case.ini", first, 0, NULL, &settings));
    assert_string_equal(settings->title, "say \"hi\" ; # \\");
    assert_string_equal(initial_settings(settings)->spectrum_file, "/cases/a ;b #'c'.txt");
    assert_string_equal(settings->boundaries[0].header.label, "x] ;y");
    assert_false(source_settings(settings)->header.present || key_given(&settings->gas.header, "prandtl"));
    SCOPED char *second = case_as_run(settings);
    assert_string_equal(second, first);
    case_destroy(settings);
}

static void mistakes_name_their_place_and_remedy(void **state) {
    (void)state;
    const char *const mistakes[][3] = {
        {BASE "prandl = 1", NULL, "a.ini:11: unknown key `prandl` in [gas]. The nearest is `prandtl`"},
        {BASE "cfl = 1", NULL, "though [time] has one"},
        {BASE "[filtre]", NULL, "a.ini:11: unknown section `filtre`. The nearest is `filter`"},
        {BASE "viscosity = sutherlnd", NULL,
         "a.ini:11: gas.viscosity: unknown value `sutherlnd`. The nearest is `sutherland`"},
        {BASE "MACH = 0.2", NULL, "a.ini:11: `mach` is given twice in [gas], here and on line 10"},
        {BASE "gamma = 1,4", NULL, "a.ini:11: gas.gamma: a decimal comma"},
        {BASE "gamma = 1", NULL, "a.ini:11: gas.gamma: must be greater than 1"},
        {BASE "gamma =", NULL, "a.ini:11: `gamma` has no value"},
        {BASE "gamma 1.4\nprandtl = 1", NULL, "a.ini:11: expected `key = value`"},
        {BASE "[filter", NULL, "a.ini:11: a heading is"},
        {BASE "[boundary]", NULL, "needs a name"},
        {BASE "[gas.air]", NULL, "takes no name"},
        {BASE "[boundary.top]", NULL, "a.ini:11: boundary.top.type: this key is required"},
        {BASE "[constants]\na = b\nb = a", NULL,
         "a.ini:12: constants.a: its definition leads back to itself"},
        {BASE "[constants]\nt = 1", NULL, "a.ini:12: `t` already has a meaning"},
        {BASE "[constants]\nr = x\n[time]\ncfl = r", NULL, "a.ini:14: time.cfl: `r` varies"},
        {BASE, "filter.strength=1", "filter.strength: has no effect until [filter] has a `type`"},
        {BASE, "les.wale_constant=0.3", "has no effect until [les] has a `model`"},
        {BASE "[forcing]\nforce = 1", NULL, "a.ini:12: forcing.force: has no effect until"},
        {BASE "[initial]\nspectrum = k", NULL, "`type = isotropic`"},
        {BASE, "scheme.precision=float", "unknown value `float`. The choices are double, single."},
        {"order = 3", NULL, "a.ini:1: `order` stands before any [section]"},
        {BASE, "mesh.periodic=x;z", "mesh.periodic: takes any of x, y and z"},
        {BASE "[boundary.default]\ntype = slip_wall\n[boundary.Default]\ntype = symmetry", NULL,
         "a.ini:14: `type` is given twice"},
        {BASE "[forcing]\ntype = mass_flux", "time.dt=1e-320", "--set time.dt: is so small"},
        {BASE "[forcing]\ntype = mass_flux", "forcing.mass_flux=1e308", "mass_flux: is so large"},
        {BASE, "gas.mach=1e-200", "--set gas.mach: is so extreme"},
        {"; nothing", NULL, "is empty"},
        {BASE, "scheme.order=21", "--set scheme.order: must be from 1 to 20, not 21"},
        {BASE, "scheme.oder=2",
         "--set scheme.oder=2: unknown key `oder` in [scheme]. The nearest is `order`"},
        {BASE, "order=2.5", "expected section.key=value"},
        {BASE, "gas.mach=", "gas.mach: this key is required"},
    };
    Case *settings = NULL;
    for (int i = 0; i < COUNT_OF(mistakes); i++)
        assert_fails(parse(mistakes[i][0], mistakes[i][1], &settings), DSEM_BAD_INPUT, mistakes[i][2]);
}

static void runaway_files_meet_a_limit(void **state) {
    (void)state;
    const char *const growth[][3] = {
        {"[constants]\nc0 = x\n", "c%2$d = c%1$d + c%1$d\n", "too long"},
        {"[constants]\n", "c%1$d = c%2$d\n", "used before they are defined"},
        {"[constants]\n", "a%1$d = 1\nb%2$d = 1\n", "too many constants"},
        {"", "[probe.a%1$d]\n[probe.b%1$d]\n[probe.c%1$d]\n[probe.d%1$d]\n[probe.e%2$d]\n",
         "too many sections"}};
    for (int i = 0; i < COUNT_OF(growth); i++) {
        TextBuffer text = {0};
        text_append(&text, BASE "%s", growth[i][0]);
        for (int n = 0; n < 1000; n++)
            text_append(&text, growth[i][1], n, n + 1);
        Case *settings = NULL;
        assert_fails(parse(text.text, NULL, &settings), DSEM_BAD_INPUT, growth[i][2]);
        free(text.text);
    }
}

UNIT_TESTS(cmocka_unit_test(all_ranks_load_the_file_or_fail_together),
           cmocka_unit_test(untidy_files_mean_the_same), cmocka_unit_test(long_lines_are_kept_whole),
           cmocka_unit_test(constants_reach_every_formula),
           cmocka_unit_test(overrides_add_replace_and_remove),
           cmocka_unit_test(the_case_as_run_reloads_from_anywhere),
           cmocka_unit_test(mistakes_name_their_place_and_remedy),
           cmocka_unit_test(runaway_files_meet_a_limit))
