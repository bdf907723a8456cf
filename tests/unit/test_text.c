#include "host/base/memory.h"
#include "host/base/text/nearest_name.h"
#include "host/base/text/text_file.h"
#include "tests/support/unit.h"

#define BYTES(literal) (literal), sizeof(literal) - 1

static void expect_text(const char *bytes, size_t count, const char *expected) {
    SCOPED char *text = NULL;
    assert_ok(text_decode("file", bytes, count, &text));
    assert_string_equal(text, expected);
}

static void every_encoding_becomes_utf8(void **state) {
    (void)state;
    expect_text(BYTES(""), "");
    expect_text(BYTES("\xEF\xBB\xBFx\xC3\xA9"), "x\u00E9");
    expect_text(BYTES("x\xE9 \xB5\xC0\x80"), "x\u00E9 \u00B5\u00C0\xC2\x80");
    expect_text(BYTES("\xFF\xFEx\0\xE9\0\x3D\xD8\x00\xDE"), "x\u00E9\U0001F600");
    expect_text(BYTES("\xFE\xFF\0x\x22\x12"), "x\u2212");
    expect_text(BYTES("x\0y\0"), "xy");
    expect_text(BYTES("\0x\0y"), "xy");
    expect_text(BYTES("\xFF\xFE\0\0x\0\0\0"), "x");
    expect_text(BYTES("a\r\nb\rc\n\r\n\x1A"), "a\nb\nc\n\n");
    expect_text(BYTES("a\x1A\x1A\n\x1A"), "a\n");
}

static void other_files_are_refused(void **state) {
    (void)state;
    char *text = NULL;
    assert_fails(text_decode("file", BYTES("ab\ncd\0"), &text), DSEM_BAD_INPUT, "file:2: this is not text");
    assert_fails(text_decode("file", BYTES("\xFF\xFEx\0y"), &text), DSEM_BAD_INPUT, "not text");
    assert_fails(text_decode("file", BYTES("\xFF\xFE\x3D\xD8x\0"), &text), DSEM_BAD_INPUT, "not text");
    assert_fails(text_file_read(unit_scratch_path("absent"), 10, &text), DSEM_BAD_INPUT, "cannot open");
    assert_fails(text_file_read(unit_scratch_path(""), 10, &text), DSEM_BAD_INPUT, "cannot read");
    assert_fails(text_file_read(unit_write_file("large", "12345"), 4, &text), DSEM_BAD_INPUT, "limit of 4");
}

static void the_nearest_name_is_the_one_meant(void **state) {
    (void)state;
    const char *const names[] = {"mach", "reynolds", "prandtl", "gamma", "u", NULL};
    assert_string_equal(nearest_name("Reynold", names), "reynolds");
    assert_string_equal(nearest_name("re", names), "reynolds");
    assert_string_equal(nearest_name("mahc", names), "mach");
    assert_string_equal(nearest_name("prandtl_number", names), "prandtl");
    assert_string_equal(nearest_name("gama", names), "gamma");
    assert_int_equal(name_index("GAMMA", names), 3);
    assert_int_equal(name_index("gam", names), -1);
}

UNIT_TESTS(cmocka_unit_test(every_encoding_becomes_utf8), cmocka_unit_test(other_files_are_refused),
           cmocka_unit_test(the_nearest_name_is_the_one_meant))
