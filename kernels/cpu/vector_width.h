/* The vector instructions that this build uses, and the width of its vectors. */
#pragma once

enum { CACHE_LINE = 64 };

#if defined(__AVX512F__)
#define REGISTER_BYTES 64
#define VECTOR_REGISTERS 32
#define VECTOR_NAME "AVX-512"
#define PROCESSOR_HAS_VECTORS __builtin_cpu_supports("avx512f")
#elif defined(__AVX2__)
#define REGISTER_BYTES 32
#define VECTOR_REGISTERS 16
#define VECTOR_NAME "AVX2"
#define PROCESSOR_HAS_VECTORS __builtin_cpu_supports("avx2")
#else
#define REGISTER_BYTES 16
#define VECTOR_REGISTERS 16
#define VECTOR_NAME "128-bit vectors"
#define PROCESSOR_HAS_VECTORS 1
#endif

/* Tests may ask for any width. The compiler splits a vector that is wider than a register. */
#ifdef DSEM_CPU_LANES
#define VECTOR_BYTES (8 * DSEM_CPU_LANES)
#else
#define VECTOR_BYTES REGISTER_BYTES
#endif

#ifdef __x86_64__
#define ON_ANY_PROCESSOR __attribute__((target("no-avx")))
#else
#define ON_ANY_PROCESSOR
#endif
