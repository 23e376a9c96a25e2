#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <pthread.h>

#include "addon.h"

/* Left for what runs below the last check: the C library, linked C code, and V8 refusing to enter an import. */
enum { RESERVE = 128 * 1024 };

uintptr_t find_stack_limit(void) {
#ifdef __APPLE__
    pthread_t self = pthread_self();
    return (uintptr_t)pthread_get_stackaddr_np(self) - pthread_get_stacksize_np(self) + RESERVE;
#else
    pthread_attr_t attributes;
    void *lowest;
    size_t size;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
    int error = pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
    return error ? 0 : (uintptr_t)lowest + RESERVE;
#endif
}
