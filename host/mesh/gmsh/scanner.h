/* The words and numbers of a Gmsh file, text or binary. After the first failure `status` stays set, and every
 * read gives zero, so a caller need only test it in its loops. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "host/base/failure.h"

enum { SCAN_WORD_CAPACITY = 256 };

typedef struct {
    const char *path;
    FILE *file;
    int64_t size, offset, line;
    DsemStatus status;
    bool binary_file, binary; /* the file has binary parts; numbers are binary just now */
    bool swapped;             /* written with the other byte order */
    int size_bytes;           /* of a binary count */
    char section[SCAN_WORD_CAPACITY];
    char word[SCAN_WORD_CAPACITY];
} Scanner;

DsemStatus scan_open(const char *path, Scanner *scanner);
void scan_close(Scanner *scanner);

static inline bool scan_good(const Scanner *scanner) {
    return scanner->status == DSEM_OK;
}

/* Records a message with the file and the line or byte, unless there is one already. */
void scan_fail(Scanner *scanner, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The next word, cut to the capacity; empty at the end of the file. */
const char *scan_word(Scanner *scanner);
/* The rest of the line, likewise. */
const char *scan_line(Scanner *scanner);
/* The first byte of the next word, which stays unread. */
int scan_peek(Scanner *scanner);

/* Passes the line's end, after which numbers are binary if the file is. */
void scan_begin_data(Scanner *scanner);
/* Expects the section's closing line, or with `skipping`, looks for it. */
void scan_end_section(Scanner *scanner, bool skipping);

/* What binary files hold as int, size_t and double. Sizes are not negative, and reals are finite. */
int32_t scan_int(Scanner *scanner);
int64_t scan_size(Scanner *scanner);
double scan_real(Scanner *scanner);
/* Passes reals that need not be finite. */
void scan_skip_reals(Scanner *scanner, int count);

/* Returns `count`, if the rest of the file can hold that many things of `numbers` numbers each. */
int64_t scan_check_count(Scanner *scanner, int64_t count, int numbers, const char *things);

static inline int64_t scan_count(Scanner *scanner, int numbers, const char *things) {
    return scan_check_count(scanner, scan_size(scanner), numbers, things);
}

/* What some editors put at the start of a text file. */
#define GMSH_BYTE_ORDER_MARK "\xef\xbb\xbf"
