/* Growing lists of equal records, hashes, and looking records up by key. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "host/base/random.h"

typedef struct {
    size_t size; /* of one record, in bytes */
    size_t count, capacity;
    void *data;
} Records;

/* An empty list. Release it with records_clear, or declare it SCOPED_RECORDS. */
#define RECORDS_OF(type) ((Records){.size = sizeof(type)})

/* Adds a zeroed record and returns it. The pointer is valid until the next addition. */
void *records_add(Records *records);

/* Copies `count` records to the end of the list. */
void records_append(Records *records, const void *data, size_t count);

/* Frees the records, and leaves an empty list that can be used again. */
void records_clear(Records *records);

#define SCOPED_RECORDS __attribute__((cleanup(records_clear))) Records

static inline void *records_at(const Records *records, size_t index) {
    return (char *)records->data + index * records->size;
}

/* Combines a hash with one more value. The order of the values matters. */
static inline uint64_t hash_add(uint64_t hash, uint64_t value) {
    return random_mix(hash + 0x9e3779b97f4a7c15U + random_mix(value));
}

/* A hash of the exact coordinates, in which -0 equals 0. */
uint64_t hash_point(const double point[3]);

/* An index of records whose first member is a uint64_t key. */
typedef struct {
    const Records *records;
    size_t mask;
    size_t *heads, *next; /* a record's index plus one, or 0 */
} KeyIndex;

/* Builds the index. It borrows the list, whose length and keys must not change while it is in use. Release it
 * with key_index_destroy, or declare it SCOPED_INDEX. */
KeyIndex key_index_create(const Records *records);
void key_index_destroy(KeyIndex *index);

#define SCOPED_INDEX __attribute__((cleanup(key_index_destroy))) KeyIndex

/* The first record with the key, and the next with the same key, in the list's order; or NULL. */
void *key_index_find(const KeyIndex *index, uint64_t key);
void *key_index_next(const KeyIndex *index, const void *record);
