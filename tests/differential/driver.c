/*
 * Calls a batch's entries, from the one whose index is the argument, and prints a line for each:
 *   output status line column message clips line column report overran
 * Text is in hexadecimal. "entries.h" includes the module's header and defines ENTRIES.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "entries.h"

enum { FILL = 0xa5, ALIGNMENT_ROOM = 64, WATCHED = 8192 };

static const struct {
    sarus_status (*call)(batch_context *, batch_Ints *, batch_Reals *);
    size_t deep_bytes;
    int64_t round;
} entries[] = { ENTRIES };

static void write_hex(void *user, const char *text, size_t length) {
    (void)user;
    for (size_t i = 0; i < length; i++) printf("%02x", (unsigned char)text[i]);
}

static void run(size_t index, unsigned char *memory) {
    batch_Ints ints = { .items = { malloc(ITEM_COUNT * sizeof(int64_t)), ITEM_COUNT, ITEM_COUNT } };
    batch_Reals reals = { .items = { malloc(ITEM_COUNT * sizeof(float)), ITEM_COUNT, ITEM_COUNT } };
    void *owned[] = { ints.items.ptr, reals.items.ptr };

    /* The bytes just past the entry's stated worst case must stay as they are. */
    size_t watched = entries[index].deep_bytes + ALIGNMENT_ROOM;
    memset(memory + watched, FILL, WATCHED);

    batch_context context;
    batch_init(&context, memory, BATCH_MEMORY_SIZE);
    context.write = write_hex;
    batch_try_reset(&context, &ints, &reals, entries[index].round);
    sarus_status status = entries[index].call(&context, &ints, &reals);
    printf(" %d %d %d ", (int)status, context.panic.line, context.panic.column);
    if (status != SARUS_OK) write_hex(NULL, context.panic.message, context.panic.length);
    printf(" %d %d %d ", (int)context.clips.count, context.clips.line, context.clips.column);
    batch_try_report(&context, &ints, &reals);

    int overran = 0;
    for (size_t i = 0; i < WATCHED; i++) overran |= memory[watched + i] != FILL;
    printf(" %d\n", overran);
    fflush(stdout);
    free(owned[0]);
    free(owned[1]);
}

int main(int count, char **arguments) {
    unsigned char *memory = malloc((size_t)BATCH_MEMORY_SIZE + ALIGNMENT_ROOM + WATCHED);
    if (count != 2 || !memory) return 2;
    for (size_t i = strtoul(arguments[1], NULL, 10); i < sizeof entries / sizeof *entries; i++) run(i, memory);
    free(memory);
    return 0;
}
