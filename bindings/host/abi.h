/*
 * Version 1 of the contract between a built library and its host. Libraries outlive the compiler that built them,
 * so nothing here changes: a different contract gets a new version.
 */
#ifndef SARUS_HOST_ABI_H
#define SARUS_HOST_ABI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A call has one slot for each parameter, then one for each result. An aggregate's slot holds its address. */
typedef union {
    int8_t as_i8;
    int16_t as_i16;
    int32_t as_i32;
    int64_t as_i64;
    uint8_t as_u8;
    uint16_t as_u16;
    uint32_t as_u32;
    uint64_t as_u64;
    float as_f32;
    double as_f64;
    bool as_bool;
    void *as_address;
} sarus_host_slot;

/* The import that takes what the program prints: an address and a length. */
#define SARUS_HOST_PRINT (-1)

typedef struct sarus_host_hooks {
    /* Where imports find their slots. It has room for the import with the most. */
    sarus_host_slot *slots;
    /* Runs an import, by its index in the manifest. Returning false ends the call. */
    bool (*call_import)(struct sarus_host_hooks *hooks, int32_t index);
    /* The machine stack stays above this address. */
    uintptr_t stack_limit;
} sarus_host_hooks;

typedef struct {
    const char *file;
    int32_t line;
    int32_t column;
} sarus_host_place;

/* The bits of what a call returns. */
#define SARUS_HOST_PANICKED 1u
#define SARUS_HOST_CLIPPED 2u

/* Filled by a call that returns either bit. Its texts last until the next call on that context. */
typedef struct {
    const char *message;
    size_t message_length;
    sarus_host_place panic;
    uint64_t clip_count;
    sarus_host_place first_clip;
} sarus_host_report;

/* The type of `sarus_host_library`, the one symbol that a host looks up. */
typedef struct {
    /* "sarus2c-abi:1;". Every version starts with this member, and a host finds it in the file before loading that. */
    char version[16];
    /* Pieces of one JSON text, ended by a null pointer. */
    const char *const *manifest;
    uint64_t context_size;
    uint64_t memory_size;
    /* Prepares a context, which serves one call at a time. */
    void (*init)(void *context, void *memory, sarus_host_hooks *hooks);
    /* Runs a function, by its index in the manifest. */
    uint32_t (*call)(void *context, uint32_t index, sarus_host_slot *slots, sarus_host_report *report);
} sarus_host_description;

#define SARUS_HOST_VERSION "sarus2c-abi:1;"

#endif
