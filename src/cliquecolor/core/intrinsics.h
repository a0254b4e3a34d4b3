/* The few instructions that C has no name for. core/bits.pxd declares and explains them. */
#ifndef CLIQUECOLOR_INTRINSICS_H
#define CLIQUECOLOR_INTRINSICS_H

#include <stdint.h>

#ifdef _MSC_VER
#include <intrin.h>
#define cc_popcount(word) ((int)__popcnt64(word))
#define cc_swap_bytes _byteswap_uint64
#define cc_prefetch(address) ((void)(address))
static inline int cc_lowest(uint64_t word) { unsigned long at; _BitScanForward64(&at, word); return (int)at; }
#else
#define cc_popcount __builtin_popcountll
#define cc_swap_bytes __builtin_bswap64
#define cc_prefetch __builtin_prefetch
#define cc_lowest __builtin_ctzll
#endif

#define cc_load(address) (*(const volatile int64_t *)(address))

/* AVX2, BMI1 and BMI2, with an operating system that saves the wide registers. */
#if defined(_M_X64)
static inline int cc_has_avx2(void) {
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] >> 27 & 3) == 3 && (_xgetbv(0) & 6) == 6 && (extended[1] & 0x128) == 0x128;
}
#elif defined(__x86_64__)
#include <cpuid.h>
static inline int cc_has_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c >> 27 & 3) != 3) return 0;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & 0x128) == 0x128;
}
#else
#define cc_has_avx2() 0
#endif

#endif
