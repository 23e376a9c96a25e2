/* Between the generic main and the code that is generated for one entry function. The shared C API comes first. */

/* An argument or a result. Other aggregates than strings are kept in the run's `results_memory`. */
typedef union {
    int64_t integer;
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    float f32;
    double f64;
    bool boolean;
    sarus_slice_u8 string;
} sarus_exe_value;

typedef enum {
    SARUS_EXE_END,
    SARUS_EXE_INTEGER,
    SARUS_EXE_F32,
    SARUS_EXE_F64,
    SARUS_EXE_BOOL,
    SARUS_EXE_STRING
} sarus_exe_kind;

typedef struct {
    sarus_exe_kind kind;
    /* As in "gain: f32". */
    const char *declaration;
    /* What a valid argument is, in words. */
    const char *expected;
    /* An integer's range, as two magnitudes. */
    uint64_t most_negative, most_positive;
} sarus_exe_parameter;

typedef struct {
    /* The arguments, then the results. */
    sarus_exe_value *values;
    unsigned char *memory;
    unsigned char *results_memory;
    void (*write)(void *user, const char *text, size_t length);
    uintptr_t stack_limit;
    /* Set by the call. `panic` is null if there was none. */
    const sarus_panic *panic;
    const sarus_clips *clips;
} sarus_exe_run;

/* Compiled with the module, so that none of the program's names meets a system header. */
extern const size_t sarus_exe_memory_size;
void sarus_exe_call(sarus_exe_run *run);
