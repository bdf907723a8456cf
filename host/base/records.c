#include "host/base/records.h"

#include <string.h>

#include "host/base/memory.h"

static void *extend(Records *records, size_t count) {
    if (records->count + count > records->capacity) {
        records->capacity = records->count + records->count / 2 + count;
        records->data = memory_resize(records->data, records->capacity, records->size);
    }
    records->count += count;
    return records_at(records, records->count - count);
}

void *records_add(Records *records) {
    return memset(extend(records, 1), 0, records->size);
}

void records_append(Records *records, const void *data, size_t count) {
    if (count)
        memcpy(extend(records, count), data, count * records->size);
}

void records_clear(Records *records) {
    free(records->data);
    *records = (Records){.size = records->size};
}

uint64_t hash_point(const double point[3]) {
    uint64_t hash = 0;
    for (int d = 0; d < 3; d++) {
        const double unsigned_zero = point[d] + 0.0;
        uint64_t bits = 0;
        memcpy(&bits, &unsigned_zero, sizeof bits);
        hash = hash_add(hash, bits);
    }
    return hash;
}

static uint64_t key_of(const void *record) {
    return *(const uint64_t *)record;
}

KeyIndex key_index_create(const Records *records) {
    size_t slots = 1;
    while (slots < records->count)
        slots *= 2;
    KeyIndex index = {records, slots - 1, NEW(size_t, slots), NEW(size_t, records->count)};
    for (size_t i = records->count; i-- > 0;) {
        size_t *head = &index.heads[random_mix(key_of(records_at(records, i))) & index.mask];
        index.next[i] = *head;
        *head = i + 1;
    }
    return index;
}

void key_index_destroy(KeyIndex *index) {
    free(index->heads);
    free(index->next);
    *index = (KeyIndex){0};
}

static void *follow_chain(const KeyIndex *index, size_t link, uint64_t key) {
    while (link && key_of(records_at(index->records, link - 1)) != key)
        link = index->next[link - 1];
    return link ? records_at(index->records, link - 1) : NULL;
}

void *key_index_find(const KeyIndex *index, uint64_t key) {
    return follow_chain(index, index->heads[random_mix(key) & index->mask], key);
}

void *key_index_next(const KeyIndex *index, const void *record) {
    const size_t at = (size_t)((const char *)record - (char *)index->records->data) / index->records->size;
    return follow_chain(index, index->next[at], key_of(record));
}
