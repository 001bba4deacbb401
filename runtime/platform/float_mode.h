/* The calling thread's floating-point mode: rounding, flushing to zero, precision and traps, but
 * not the flags. <fenv.h> would need libm, and knows only the first. */
#ifndef MONC_FLOAT_MODE_H
#define MONC_FLOAT_MODE_H

#if defined(__x86_64__) || (defined(__i386__) && defined(__SSE__))

enum { KNOWS_FLOAT_MODE = 1, SSE_FLAGS = 0x3f, SSE_MODE = 0xffc0 };

static inline unsigned get_float_mode(void) {
    unsigned short x87;
    unsigned sse;
    __asm__ volatile("fnstcw %0\n\tstmxcsr %1" : "=m"(x87), "=m"(sse));
    return (unsigned)x87 << 16 | (sse & SSE_MODE);
}

static inline void set_float_mode(unsigned mode) {
    unsigned short x87 = (unsigned short)(mode >> 16);
    unsigned sse;
    __asm__ volatile("stmxcsr %0" : "=m"(sse));
    sse = (sse & SSE_FLAGS) | (mode & SSE_MODE);
    /* An old x87 flag would go off as soon as its trap was enabled. */
    __asm__ volatile("fnclex\n\tfldcw %0\n\tldmxcsr %1" : : "m"(x87), "m"(sse) : "memory");
}

#elif defined(__aarch64__)

enum { KNOWS_FLOAT_MODE = 1 };

static inline unsigned get_float_mode(void) {
    unsigned long long mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return (unsigned)mode;
}

static inline void set_float_mode(unsigned mode) {
    __asm__ volatile("msr fpcr, %0" : : "r"((unsigned long long)mode) : "memory");
}

#elif defined(__arm__) && defined(__ARM_FP)

enum { KNOWS_FLOAT_MODE = 1, ARM_MODE = 0x07f79f00 };

static inline unsigned get_float_mode(void) {
    unsigned status;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(status));
    return status & ARM_MODE;
}

static inline void set_float_mode(unsigned mode) {
    __asm__ volatile("vmsr fpscr, %0" : : "r"(mode) : "memory");
}

#else

/* Every body then stays on its own thread. */
enum { KNOWS_FLOAT_MODE = 0 };

static inline unsigned get_float_mode(void) {
    return 0;
}

static inline void set_float_mode(unsigned mode) {
    (void)mode;
}

#endif

#endif
