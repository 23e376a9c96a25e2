/* An empty slice's pointer may be null, and C allows neither arithmetic on that nor passing it to memmove. */

#define SARUS_OFFSET(pointer, count) ((count) != 0 ? (pointer) + (count) : (pointer))

/* Whether `m` elements at `p` and `n` elements at `q` share no byte. */
#define SARUS_APART(p, m, q, n) sarus_apart(p, (size_t)(m) * sizeof *(p), q, (size_t)(n) * sizeof *(q))

static inline bool sarus_apart(const void *p, size_t p_size, const void *q, size_t q_size) {
    return (uintptr_t)p + p_size <= (uintptr_t)q || (uintptr_t)q + q_size <= (uintptr_t)p;
}

static inline void sarus_move(void *to, const void *from, int64_t count, size_t size) {
    if (count > 0) memmove(to, from, (size_t)count * size);
}

/* The element of `pool` that `pointer` is inside, or else `count`. */
static inline int64_t sarus_slot_of(const void *pool, int64_t count, const void *pointer, size_t size) {
    uint64_t slot = ((uintptr_t)pointer - (uintptr_t)pool) / size;
    return slot < (uint64_t)count ? (int64_t)slot : count;
}
