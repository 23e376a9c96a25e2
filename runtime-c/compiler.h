/* What the runtime asks of the C compiler beyond C99. Each has a plain fallback. */

#ifdef __GNUC__
#define SARUS_NOINLINE __attribute__((noinline))
#else
#define SARUS_NOINLINE
#endif

/*
 * At -O3, Clang (seen in 14) may load a field of an argument once, before the call, though the function changes
 * it through another argument. It leaves alone a function that is marked as used.
 */
#ifdef __clang__
#define SARUS_ALIASED __attribute__((used))
#else
#define SARUS_ALIASED
#endif

#ifdef __GNUC__
#define SARUS_PANICS __attribute__((cold, noinline, noreturn))
#else
#define SARUS_PANICS
#endif

/* Gives a declaration its linker name, so that its C name and type cannot clash with a system header's. */
#if defined(__APPLE__)
#define SARUS_SYMBOL(name) __asm__("_" name)
#else
#define SARUS_SYMBOL(name) __asm__(name)
#endif

/* Plain setjmp makes a system call on macOS and the BSDs, to save the signal mask. */
#if defined(__APPLE__) || defined(__FreeBSD__) || defined(__OpenBSD__) || defined(__NetBSD__)
#define SARUS_SETJMP _setjmp
#define SARUS_LONGJMP _longjmp
#else
#define SARUS_SETJMP setjmp
#define SARUS_LONGJMP longjmp
#endif

/* For tcc, glibc's NAN is negative, and -INFINITY is no constant. */
#ifdef __TINYC__
#define SARUS_NAN ((float)__nan__)
#define SARUS_MINUS_INFINITY (-1.0f / 0.0f)
#else
#define SARUS_NAN NAN
#define SARUS_MINUS_INFINITY (-INFINITY)
#endif

/* With SARUS_DISPATCH, a function is compiled for AVX2 as well, and the loader picks the copy that the CPU can run. */
#if defined(SARUS_DISPATCH) && defined(__x86_64__) && defined(__GLIBC__) && !defined(__AVX2__) && defined(__has_attribute)
#if __has_attribute(target_clones) && defined(__clang__)
#define SARUS_CLONED(otherwise) __attribute__((target_clones("avx2", "default")))
#elif __has_attribute(target_clones)
#define SARUS_CLONED(otherwise) __attribute__((target_clones("avx2", "default"), noinline))
#else
#define SARUS_CLONED(otherwise) otherwise
#endif
#else
#define SARUS_CLONED(otherwise) otherwise
#endif

/* Spares GCC a test, before the loop that follows, that its turns touch different memory. */
#if defined(__GNUC__) && __GNUC__ >= 5 && !defined(__clang__)
#define SARUS_INDEPENDENT _Pragma("GCC ivdep")
#else
#define SARUS_INDEPENDENT
#endif
