/* Host memory. Running out ends the run with a message, so callers never see NULL. */
#pragma once

#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns `count` zeroed items of `size` bytes. Release them with free. */
void *memory_allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* Like realloc: what is added is not zeroed. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* Formats like printf into a new string, which the caller frees. */
char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#ifdef __cplusplus
}
#endif

/* A zeroed array, which the caller frees. */
#define NEW(type, count) ((type *)memory_allocate((size_t)(count), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

static inline void memory_free_scoped(const void *variable) {
    free(*(void *const *)variable);
}

/* Frees a local pointer on every way out of its scope, so that TRY leaks nothing. */
#define SCOPED __attribute__((cleanup(memory_free_scoped)))
