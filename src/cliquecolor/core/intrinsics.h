/* The few instructions that C has no name for. core/bits.pxd declares and explains them. */
#ifndef CLIQUECOLOR_INTRINSICS_H
#define CLIQUECOLOR_INTRINSICS_H

#include <stdint.h>

#ifdef _MSC_VER
#include <intrin.h>
#ifdef _M_ARM64
#define cc_popcount(word) ((int)_CountOneBits64(word))
#else
#define cc_popcount(word) ((int)__popcnt64(word))
#endif
#define cc_swap_bytes _byteswap_uint64
#define cc_prefetch(address) ((void)(address))
static inline int cc_lowest(uint64_t word) { unsigned long at; _BitScanForward64(&at, word); return (int)at; }
#else
#define cc_popcount __builtin_popcountll
#define cc_swap_bytes __builtin_bswap64
#define cc_prefetch __builtin_prefetch
#define cc_lowest __builtin_ctzll
#endif

#ifdef __AVX2__
#include <immintrin.h>
#define cc_can_deposit 1
#define cc_deposit _pdep_u64
#else
#define cc_can_deposit 0
#define cc_deposit(word, mask) ((word) & (mask) & 0)
#endif

#ifdef _MSC_VER
typedef uint64_t cc_vector;
typedef double cc_doubles;
#else
typedef uint64_t cc_vector __attribute__((vector_size(cc_can_deposit ? 32 : 16), may_alias));
typedef double cc_doubles __attribute__((vector_size(16), aligned(8), may_alias));
#endif

#define cc_load(address) (*(const volatile int64_t *)(address))

#if defined(_M_X64) || defined(__x86_64__)
#ifdef _MSC_VER
#define cc_cpuid(leaf, out) __cpuidex((int *)(out), leaf, 0)
#define cc_saved_state(state) (state = (unsigned)_xgetbv(0))
#else
#define cc_cpuid(leaf, out) \
    __asm__ volatile("cpuid" : "=a"(out[0]), "=b"(out[1]), "=c"(out[2]), "=d"(out[3]) : "a"(leaf), "c"(0))
#define cc_saved_state(state) __asm__ volatile("xgetbv" : "=a"(state) : "c"(0) : "edx")
#endif
static inline int cc_can_count_bits(void) {
    unsigned basic[4];
    cc_cpuid(1, basic);
    return basic[2] >> 23 & 1;
}

/* AVX2, BMI1 and BMI2, with an operating system that saves the wide registers. AMD's processors
   before Zen 3 (family 0x19) are left out: they take hundreds of cycles for a bit deposit. */
static inline int cc_has_avx2(void) {
    unsigned vendor[4], basic[4], extended[4], state;
    cc_cpuid(0, vendor);
    cc_cpuid(1, basic);
    cc_cpuid(7, extended);
    if (vendor[0] < 7 || (basic[2] >> 27 & 3) != 3 || (extended[1] & 0x128) != 0x128) return 0;
    if (vendor[1] != 0x756E6547 /* "Genu" */ && (basic[0] >> 20 & 0xFF) + 0xF < 0x19) return 0;
    cc_saved_state(state);
    return (state & 6) == 6;
}
#else
#define cc_can_count_bits() 1
#define cc_has_avx2() 0
#endif

#endif
