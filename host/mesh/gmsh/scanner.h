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

/* Opens the file on this rank, and borrows `path`. Call scan_close whatever the status. */
DsemStatus scan_open(const char *path, Scanner *scanner);
void scan_close(Scanner *scanner);

static inline bool scan_good(const Scanner *scanner) {
    return scanner->status == DSEM_OK;
}

/* Sets the status to DSEM_BAD_INPUT and records a message with the file and the line or byte, unless the
 * scanner has failed already. */
void scan_fail(Scanner *scanner, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The next word, cut to SCAN_WORD_CAPACITY; empty at the end of the file. The next read overwrites it. */
const char *scan_word(Scanner *scanner);
/* The rest of the line, likewise. */
const char *scan_line(Scanner *scanner);
/* The first byte of the next word, which stays unread. */
int scan_peek(Scanner *scanner);

/* In a binary file, passes the line's end and switches to binary numbers. In a text file it does nothing. */
void scan_begin_data(Scanner *scanner);

/* Reads the section's closing line, which must come next unless `skipping` allows other words before it. */
void scan_end_section(Scanner *scanner, bool skipping);

/* Each reads one number, which binary files hold as int, size_t and double. A negative size or a real that is
 * not finite fails the scanner. */
int32_t scan_int(Scanner *scanner);
int64_t scan_size(Scanner *scanner);
double scan_real(Scanner *scanner);
/* Passes reals that need not be finite. */
void scan_skip_reals(Scanner *scanner, int count);

/* Returns `count` if the rest of the file can hold that many items of `numbers` numbers each. Otherwise it
 * fails the scanner and returns 0. `things` names the items in the message. */
int64_t scan_check_count(Scanner *scanner, int64_t count, int numbers, const char *things);

/* Reads a count, and checks it in the same way. */
static inline int64_t scan_count(Scanner *scanner, int numbers, const char *things) {
    return scan_check_count(scanner, scan_size(scanner), numbers, things);
}

/* What some editors put at the start of a text file. */
#define GMSH_BYTE_ORDER_MARK "\xef\xbb\xbf"
