/* Series across restarts, JSON, and durations. */
#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/quantity_text.h"
#include "host/case/case.h"
#include "host/io/file.h"
#include "host/io/json.h"
#include "host/io/series.h"
#include "tests/support/unit.h"

static void assert_file(const OutputFolder *folder, const char *name, const char *expected) {
    SCOPED char *path = folder_path(folder, name);
    SCOPED char *text = NULL;
    assert_ok(file_read_text(path, &text));
    assert_string_equal(text, expected);
}

/* A folder whose s.csv was `old_text`, resumed at step 10, and given rows for steps 10 and 11. */
static OutputFolder *resume_series(const char *name, const char *old_text, const char *const columns[2]) {
    OutputFolder *folder = NULL;
    assert_ok(folder_open(unit_scratch_path(name), MPI_COMM_SELF, &folder));
    assert_ok(folder_write_text(folder, "s.csv", old_text));
    assert_ok(folder_resume(folder, 10, false));
    SeriesList list = {.folder = folder};
    Series *series = NULL;
    assert_ok(series_open(&list, "s.csv", 2, columns, &series));
    const double values[] = {0.1, -2};
    series_append(series, 10, values);
    series_append(series, 11, values);
    assert_ok(series_sync_all(&list));
    series_close_all(&list);
    return folder;
}

static void later_and_torn_rows_are_set_aside(void **unused) {
    (void)unused;
    OutputFolder *folder =
        resume_series("later", "step,a,b\n0,1,2\n10,3,4\n20,5,6\n3", (const char *[]){"a", "b"});
    assert_file(folder, "s.csv", "step,a,b\n0,1,2\n10,3,4\n11,0.10000000000000001,-2\n");
    assert_file(folder, "set-aside-1/s.csv", "step,a,b\n20,5,6\n3");
    folder_close(folder);

    folder = resume_series("torn", "step,a,b\n10,3,4\n1", (const char *[]){"a", "b"});
    assert_file(folder, "s.csv", "step,a,b\n10,3,4\n11,0.10000000000000001,-2\n");
    folder_close(folder);
}

static void columns_are_matched_by_name(void **unused) {
    (void)unused;
    const char *old_text = "step,\"x,\"\"y\",b\n10,3,4\n20,5,6\n";
    OutputFolder *folder = resume_series("columns", old_text, (const char *[]){"new", "x,\"y"});
    assert_file(folder, "s.csv", "step,new,\"x,\"\"y\"\n10,nan,3\n11,0.10000000000000001,-2\n");
    assert_file(folder, "set-aside-1/s.csv", old_text);
    folder_close(folder);
}

static void json_keeps_every_bit_and_stays_valid(void **unused) {
    (void)unused;
    uint64_t seed = 3;
    cJSON *object = cJSON_CreateObject();
    json_set_number(object, "none", NAN);
    json_set_text(object, "text", "\"\xc3\xa9\xe9\xed\xa0\x80");
    for (int trial = 0; trial < 200; trial++) {
        const double value = unit_random(&seed) * pow(10, trial - 100);
        json_set_number(object, "value", value);
        SCOPED char *text = json_text(object);
        cJSON *parsed = cJSON_Parse(text);
        assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(parsed, "value")), value, 0);
        assert_true(cJSON_IsNull(cJSON_GetObjectItem(parsed, "none")));
        assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(parsed, "text")), "\"\xc3\xa9????");
        cJSON_Delete(parsed);
    }
    cJSON_Delete(object);
}

static void durations_are_read_as_schedulers_write_them(void **unused) {
    (void)unused;
    const struct {
        const char *text;
        double seconds;
    } good[] = {{"90", 90}, {"1.5h", 5400}, {"45 m", 2700}, {"11:30:05", 41405}, {"1-12:00:00", 129600}};
    const char *const bad[] = {"", "-1", "10:30", "5x", "5hh", "1:2:3:4", "1e999", "nan"};
    double seconds = 0;
    for (int i = 0; i < COUNT_OF(good); i++) {
        assert_true(duration_parse(good[i].text, &seconds));
        assert_near(seconds, good[i].seconds, 0);
    }
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_false(duration_parse(bad[i], &seconds));
}

UNIT_TESTS(cmocka_unit_test(later_and_torn_rows_are_set_aside), cmocka_unit_test(columns_are_matched_by_name),
           cmocka_unit_test(json_keeps_every_bit_and_stays_valid),
           cmocka_unit_test(durations_are_read_as_schedulers_write_them))
