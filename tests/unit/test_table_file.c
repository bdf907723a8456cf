#include <math.h>

#include "host/base/memory.h"
#include "host/base/text/table_file.h"
#include "tests/support/unit.h"

static void every_style_gives_the_same_table(void **state) {
    (void)state;
    const char *const styles[] = {
        "1 0.5\n2 0.025\n",
        "  1.0\t 5e-1  \r\n\r\n  2.0\t 2.5E-2",
        "k,E\n1,0.5,\n2,0.025,\n,,\n",
        "\"k\", \"E (m3/s2)\"\n\"1\", \"0.5\"\n\"2\", \"0.025\"\n",
        "k;E\n1,0;0,5\n2;0,025\n",
        "1\t0,5\n2,0\t0,025\n",
        "1,\t0.5\n2,\t0.025\n",
        "1 0.5\n2 2.5e\u22122\n",
        "1;\u00A00,5\n2;2,5e\u20132\n",
        "1\t\t0.5\t\t\n2\t0.025\n",
        "% by hand\n# 3 4\nStation 42\n-----\n1 5.0D-01 ! first\n// gap\n; gap\n2 2.5d-2 ; second\n",
    };
    for (int i = 0; i < COUNT_OF(styles); i++) {
        Table table;
        assert_ok(table_parse("table", styles[i], &table));
        assert_int_equal(table.rows, 2);
        assert_int_equal(table.columns, 2);
        assert_memory_equal(table.values, ((double[]){1, 0.5, 2, 0.025}), 4 * sizeof(double));
        table_destroy(&table);
    }
}

static void gaps_are_not_numbers(void **state) {
    (void)state;
    Table table;
    assert_ok(table_file_read(unit_write_file("gaps.csv", "\xEF\xBB\xBF"
                                                          "1,,3\n# note\n4,NA\n"),
                              MPI_COMM_WORLD, &table));
    assert_int_equal(table.columns, 3);
    assert_int_equal(table.lines[1], 3);
    assert_true(isnan(table.values[1]) && isnan(table.values[4]) && isnan(table.values[5]));
    assert_near(table.values[2], 3, 0);
    table_destroy(&table);
}

static void faults_name_their_line(void **state) {
    (void)state;
    const char *const faults[][2] = {{"1 2\n\nl.5 4\n", "table:3: this line"},
                                     {"1\t2\t3\n4\t\t6\n", "table:2: this row has 2 of the table's 3 cells"},
                                     {"k E\n", "holds no table"},
                                     {"", "holds no table"}};
    for (int i = 0; i < COUNT_OF(faults); i++) {
        Table table;
        assert_fails(table_parse("table", faults[i][0], &table), DSEM_BAD_INPUT, faults[i][1]);
        table_destroy(&table);
    }
}

static void an_error_value_is_refused_in_any_cell(void **state) {
    (void)state;
    const char *const values[] = {"#DIV/0!",  "#N/A",    "#VALUE!",  "#NAME?",        "#REF!",
                                  "#NUM!",    "#WERT!",  "#NV",      "#\u00A1VALOR!", "Err:502",
                                  "1.#QNAN0", "-1.#IND", "\"#N/A\"", "#####"};
    const char *const separators[] = {",", ";", "\t", ", "};
    for (int i = 0; i < COUNT_OF(values) * COUNT_OF(separators) * 6; i++) {
        const char *gap = separators[i / 6 % COUNT_OF(separators)];
        const char *cells[6] = {"0", "1", "2", "3", "4", "5"};
        cells[i % 6] = values[i / 6 / COUNT_OF(separators)];
        SCOPED char *text = text_format("y u v\n%s%s%s%s%s\n%s%s%s%s%s\n", cells[0], gap, cells[1], gap,
                                        cells[2], cells[3], gap, cells[4], gap, cells[5]);
        SCOPED char *message =
            text_format("table:%d: `%s` in column %d", 2 + i % 6 / 3, cells[i % 6], 1 + i % 3);
        Table table;
        assert_ok(table_parse("table", text, &table));
        assert_int_equal(table.rows, 2);
        assert_fails(table_require_numbers("table", &table, i % 3), DSEM_BAD_INPUT, message);
        assert_ok(table_require_numbers("table", &table, (i + 1) % 3));
        assert_near(table.values[(i + 1) % 6], (i + 1) % 6, 0);
        table_destroy(&table);
    }
}

static void text_leaves_the_other_columns_in_place(void **state) {
    (void)state;
    const char *const styles[] = {"1,ok! 100%,0.5\n2,\"a, b; #3\",0.025\n",
                                  "1;run 2, again;0,5\n2;;0,025\n",
                                  "1\trun 2\t0.5\n2\tfine\t0.025\n",
                                  "1 A 0.5 # b, c\n2 4x 0.025\n",
                                  "1,a\tb,0.5\n2,c,0.025\n",
                                  "1,5%,0.5\n2,6%,0.025\n"};
    for (int i = 0; i < COUNT_OF(styles); i++) {
        Table table;
        assert_ok(table_parse("table", styles[i], &table));
        assert_int_equal(table.columns, 3);
        assert_memory_equal(((double[]){table.values[0], table.values[2], table.values[3], table.values[5]}),
                            ((double[]){1, 0.5, 2, 0.025}), 4 * sizeof(double));
        assert_fails(table_require_numbers("table", &table, 1), DSEM_BAD_INPUT, "table:1:");
        table_destroy(&table);
    }
}

static void random_text_is_read_or_refused(void **state) {
    (void)state;
    const char letters[] = "0123456789.,;e-\t \n\n#\"x";
    uint64_t seed = 3;
    int read = 0;
    for (int trial = 0; trial < 20000; trial++) {
        char text[16] = "";
        for (size_t i = 0; i + 1 < sizeof text; i++)
            text[i] = letters[(int)(unit_random(&seed) * (sizeof letters - 1))];
        Table table;
        if (table_parse("table", text, &table) == DSEM_OK) {
            read++;
            for (int row = 0; row < table.rows; row++) {
                int numbers = 0;
                for (int column = 0; column < table.columns; column++)
                    numbers += !isnan(table.values[row * table.columns + column]);
                assert_true(numbers > 0 || table.texts[0].is_error);
            }
        }
        table_destroy(&table);
    }
    assert_true(read > 100);
}

UNIT_TESTS(cmocka_unit_test(every_style_gives_the_same_table), cmocka_unit_test(gaps_are_not_numbers),
           cmocka_unit_test(faults_name_their_line), cmocka_unit_test(an_error_value_is_refused_in_any_cell),
           cmocka_unit_test(text_leaves_the_other_columns_in_place),
           cmocka_unit_test(random_text_is_read_or_refused))
