#include "host/mesh/gmsh/scanner.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

DsemStatus scan_open(const char *path, Scanner *scanner) {
    struct stat status;
    *scanner = (Scanner){.path = path, .file = fopen(path, "rb"), .line = 1, .size_bytes = 8};
    if (!scanner->file || fstat(fileno(scanner->file), &status))
        return FAIL(DSEM_BAD_INPUT, "cannot open the mesh %s: %s.", path, strerror(errno));
    scanner->size = status.st_size;
    return DSEM_OK;
}

void scan_close(Scanner *scanner) {
    if (scanner->file)
        (void)fclose(scanner->file);
    scanner->file = NULL;
}

void scan_fail(Scanner *scanner, const char *format, ...) {
    if (!scan_good(scanner))
        return;
    char reason[1024] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    /* The file's own bytes may be in it. */
    for (char *at = reason; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
    scanner->status =
        FAIL(DSEM_BAD_INPUT, "%s:%s%" PRId64 ": %s", scanner->path, scanner->binary_file ? " byte " : "",
             scanner->binary_file ? scanner->offset : scanner->line, reason);
}

static void fail_at_end(Scanner *scanner) {
    if (scan_good(scanner) && ferror(scanner->file))
        scanner->status = FAIL(DSEM_FAILURE, "cannot read the mesh %s: %s.", scanner->path, strerror(errno));
    scan_fail(scanner, "the file is cut off: it ends inside $%.40s. Write or copy it again.",
              scanner->section);
}

static int take_byte(Scanner *scanner) {
    const int byte = getc_unlocked(scanner->file);
    scanner->offset += byte != EOF;
    return byte;
}

static void put_back(Scanner *scanner, int byte) {
    if (byte != EOF && ungetc(byte, scanner->file) != EOF)
        scanner->offset--;
}

static bool is_blank(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static int first_of_word(Scanner *scanner) {
    int byte = scan_good(scanner) ? take_byte(scanner) : EOF;
    for (; is_blank(byte); byte = take_byte(scanner))
        scanner->line += byte == '\n';
    return byte;
}

int scan_peek(Scanner *scanner) {
    const int byte = first_of_word(scanner);
    put_back(scanner, byte);
    return byte;
}

static const char *take_text(Scanner *scanner, int byte, bool whole_line) {
    int length = 0;
    for (; byte != EOF && byte != '\n' && (whole_line || !is_blank(byte)); byte = take_byte(scanner))
        if (length < SCAN_WORD_CAPACITY - 1)
            scanner->word[length++] = (char)(byte ? byte : '?');
    if (byte == '\n')
        put_back(scanner, byte);
    scanner->word[length] = '\0';
    return scanner->word;
}

const char *scan_word(Scanner *scanner) {
    return take_text(scanner, first_of_word(scanner), false);
}

const char *scan_line(Scanner *scanner) {
    return take_text(scanner, scan_good(scanner) ? take_byte(scanner) : EOF, true);
}

void scan_begin_data(Scanner *scanner) {
    if (!scanner->binary_file)
        return;
    scan_line(scanner);
    take_byte(scanner);
    scanner->binary = true;
}

void scan_end_section(Scanner *scanner, bool skipping) {
    scanner->binary = false;
    while (scan_good(scanner)) {
        const char *word = scan_word(scanner);
        const char *closing = strstr(word, "$End");
        if (closing && (skipping || closing == word) && !strcmp(closing + strlen("$End"), scanner->section))
            return;
        if (!*word || (scanner->offset >= scanner->size && *word == '$'))
            fail_at_end(scanner);
        if (!skipping)
            scan_fail(scanner,
                      "found `%.40s` in place of $End%s, so a count in that section is wrong. Write the "
                      "mesh again.",
                      word, scanner->section);
    }
}

static uint64_t take_binary(Scanner *scanner, int bytes) {
    union {
        uint32_t narrow;
        uint64_t wide;
    } value = {.wide = 0};
    if (scan_good(scanner) && fread_unlocked(&value, (size_t)bytes, 1, scanner->file) != 1)
        fail_at_end(scanner);
    scanner->offset += bytes;
    if (!scan_good(scanner))
        return 0;
    if (bytes == sizeof value.narrow)
        return scanner->swapped ? __builtin_bswap32(value.narrow) : value.narrow;
    return scanner->swapped ? __builtin_bswap64(value.wide) : value.wide;
}

static void fail_at_word(Scanner *scanner, const char *expected) {
    if (scanner->offset >= scanner->size && *scanner->word != '$')
        fail_at_end(scanner);
    scan_fail(
        scanner,
        "found `%.40s` in place of %s in $%s. The file is damaged, or a count is wrong; write it again.",
        scanner->word, expected, scanner->section);
}

static int64_t take_integer(Scanner *scanner, int64_t least, int64_t most) {
    const char *word = scan_word(scanner);
    char *end = NULL;
    errno = 0;
    const int64_t value = strtoll(word, &end, 10);
    if (end != word && !*end && !errno && value >= least && value <= most)
        return value;
    fail_at_word(scanner, least ? "a whole number" : "a count or tag");
    return 0;
}

int32_t scan_int(Scanner *scanner) {
    if (!scanner->binary)
        return (int32_t)take_integer(scanner, -INT32_MAX, INT32_MAX);
    const int32_t value = (int32_t)take_binary(scanner, sizeof(int32_t));
    if (value == INT32_MIN)
        scan_fail(scanner, "a number in $%s is out of range. Write the mesh again.", scanner->section);
    return scan_good(scanner) ? value : 0;
}

int64_t scan_size(Scanner *scanner) {
    if (!scanner->binary)
        return take_integer(scanner, 0, INT64_MAX);
    const uint64_t value = take_binary(scanner, scanner->size_bytes);
    if (value > INT64_MAX)
        scan_fail(scanner, "a count or tag in $%s is out of range. Write the mesh again.", scanner->section);
    return scan_good(scanner) ? (int64_t)value : 0;
}

static double take_real(Scanner *scanner) {
    double value = 0;
    if (scanner->binary) {
        const uint64_t bits = take_binary(scanner, sizeof bits);
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    char *end = NULL;
    value = strtod(scan_word(scanner), &end);
    if (end == scanner->word || *end)
        fail_at_word(scanner, "a number");
    return value;
}

double scan_real(Scanner *scanner) {
    const double value = take_real(scanner);
    if (!isfinite(value))
        scan_fail(scanner, "a number in $%s is not finite. Mend the geometry and mesh again.",
                  scanner->section);
    return scan_good(scanner) ? value : 0;
}

void scan_skip_reals(Scanner *scanner, int count) {
    for (int i = 0; i < count; i++)
        take_real(scanner);
}

int64_t scan_check_count(Scanner *scanner, int64_t count, int numbers, const char *things) {
    const int64_t left = scanner->size - scanner->offset;
    const int least_bytes = scanner->binary ? (int)sizeof(int32_t) : 2;
    if (count < 0 || count > (left + 1) / least_bytes / numbers)
        scan_fail(scanner,
                  "$%s announces %" PRId64 " %s, but only %" PRId64
                  " bytes follow. The file is cut off or the "
                  "count is wrong; write or copy it again.",
                  scanner->section, count, things, left);
    return scan_good(scanner) ? count : 0;
}
