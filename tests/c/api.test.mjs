import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import {
  buildProgram,
  mustSpawn,
  SANITIZE,
  skipUnless,
  spawn,
  STRICT,
  temporaryFolder,
  translateText,
  writeModule,
} from "../support/run.mjs";
import { cProgram, PASSED, runWithC } from "./c-program.mjs";

const flags = [...STRICT, ...SANITIZE, "-O1"];

test("values pass as the header says, overlapping or empty", (t) => {
  const source = `
    struct Pair { a, b }
    enum Shape { dot, circle: f32 }
    fn swapped(self: Pair) -> (r: Pair) { r = Pair { a: 0.0, b: 0.0 }  r.a = self.b  r.b = self.a }
    fn reversed(xs: [i64; 1000]) -> (r: [i64; 1000]) { r = [0; 1000]  for i in 0..1000 { r[i] = xs[999 - i] } }
    fn split(x: f64) -> (whole: i64, rest: f64) { whole, rest = x.i64(), x.fract() }
    fn shift(to: [i32], from: [i32]) { for i in 0..from.len() { to[i] = from[i] + 1i32 } }
    fn grow(text: [u8], more: [u8]) { text.append(more[0..])  text.assert_eq(text) }
    fn round(r) -> (shape: Shape) { shape = Shape::circle(r) }
    fn same(handle: &) -> (r: &) { r = handle }`;
  const body = `
    static int64_t xs[1000] = {7};
    test_Pair pair = {1, 2};
    test_Shape shape;
    int64_t whole;
    double rest;
    int32_t numbers[4] = {0, 0, 0, 0};
    sarus_slice_i32 to = {numbers + 1, 3, 3}, from = {numbers, 3, 3};
    sarus_slice_u8 nothing = {NULL, 0, 0};
    test_Pair_swapped(&pair, &pair);
    EXPECT(pair.a == 2 && pair.b == 1);
    test_reversed(xs, xs);
    EXPECT(xs[0] == 0 && xs[999] == 7);
    EXPECT(test_try_reversed(&ctx, xs, xs) == SARUS_OK && xs[0] == 7 && xs[999] == 0);
    test_split(2.5, &whole, &rest);
    EXPECT(whole == 2 && rest == 0.5);
    test_shift(&to, &from);
    EXPECT(numbers[3] == 3);
    EXPECT(test_try_grow(&ctx, &nothing, &nothing) == SARUS_OK);
    test_round(3, &shape);
    EXPECT(shape.type == test_Shape_circle && shape.as.circle == 3);
    EXPECT(test_same(&pair) == &pair);`;
  t.like(runWithC(source, body, { flags }), PASSED);
});

test("a panic says what went wrong and where, and leaves the context usable", (t) => {
  const source = `fn at(xs: [u8], i: i64) -> (x: u8) { x = xs[i] }
    enum Shape { dot, circle: f32 }
    fn part(xs: [u8], low: i64, high: i64) { xs[low..high].print() }
    fn add(xs: [u8]) { xs.push(1u8) }
    fn take(xs: [u8]) { xs.pop() }
    fn ratio(a: i8, b: i8) -> (r: i8) { r = a / b }
    fn radius(shape: Shape) -> (r) { r = shape.circle }
    fn limit(low, high) -> (r) { r = 0.0.clamp(low, high) }
    fn equal(a, b) { a.assert_eq(b) }
    fn same_text(a: [u8], b: [u8]) { a.assert_eq(b) }
    fn raise(message: [u8]) { panic(message) }`;
  const body = `
    static uint8_t letters[] = "abc", accents[3000];
    sarus_slice_u8 abc = {letters, 3, 3}, empty = {NULL, 0, 0}, longest = {accents, 3000, 3000};
    test_Shape dot = {test_Shape_dot, {0}}, bad = {99, {0}};
    uint8_t byte = 0;
    int8_t small;
    float number;
    EXPECT_PANIC(test_try_at(&ctx, &abc, -1, &byte), "index out of bounds: the index is -1 but the length is 3");
    EXPECT(strcmp(ctx.panic.file, "test.sr") == 0 && ctx.panic.line == 1 && ctx.panic.column == 44 && byte == 0);
    EXPECT_PANIC(test_try_part(&ctx, &abc, 2, 4), "slice out of bounds: the range is 2..4 but the capacity is 3");
    EXPECT_PANIC(test_try_part(&ctx, &abc, -2, -1), "slice out of bounds: the range is -2..-1 but the capacity is 3");
    EXPECT_PANIC(test_try_add(&ctx, &abc), "no room for 1 more: the length is 3 and the capacity is 3");
    EXPECT_PANIC(test_try_take(&ctx, &empty), "the slice is empty");
    EXPECT_PANIC(test_try_ratio(&ctx, 1, 0, &small), "division by zero");
    EXPECT_PANIC(test_try_radius(&ctx, &dot, &number), "wrong variant: expected Shape::circle but the value is Shape::dot");
    EXPECT_PANIC(test_try_radius(&ctx, &bad, &number), "wrong variant: expected Shape::circle but the value is no variant at all");
    EXPECT_PANIC(test_try_limit(&ctx, 2, 1, &number), "bounds out of order: 2 is not at most 1");
    EXPECT_PANIC(test_try_equal(&ctx, 0.1f, 2), "assertion failed: 0.1 != 2");
    EXPECT_PANIC(test_try_same_text(&ctx, &abc, &empty), "assertion failed: \\"abc\\" != \\"\\"");
    EXPECT_PANIC(test_try_raise(&ctx, &empty), "");
    for (int i = 0; i < 3000; i += 3) memcpy(accents + i, "\\342\\202\\254", 3);
    EXPECT(test_try_same_text(&ctx, &longest, &abc) == SARUS_PANIC && strstr(ctx.panic.message, "\\254...\\" != \\"abc\\""));
    longest.ptr += 2;
    longest.len = longest.cap = 2998;
    EXPECT(test_try_raise(&ctx, &longest) == SARUS_PANIC && ctx.panic.length == strlen(ctx.panic.message));
    EXPECT(ctx.panic.length > 1000 && strcmp(ctx.panic.message + ctx.panic.length - 4, "\\254...") == 0);
    EXPECT(test_try_at(&ctx, &abc, 2, &byte) == SARUS_OK && byte == 'c');`;
  t.like(runWithC(source, body, { flags }), PASSED);
});

const REENTRANT = `extern fn visit(level: i64) -> (sum: i64)
  fn ask(level: i64) -> (sum: i64) { sum = visit(level) }
  fn work(level: i64) -> (sum: i64) {
    mine = [level; 1000]
    sum = ask(level)
    level.print()
    for x in mine { sum += x }
  }
  fn at(i: i64) -> (x: i64) { x = [1, 2][i] }`;

test("imports and the write hook can call in again, and can fail the call", (t) => {
  const definitions = `
    static int64_t nest(test_context *c, int64_t level) {
        int64_t sum = 0;
        if (level == 7) { EXPECT(test_try_at(c, 5, &sum) == SARUS_PANIC); test_fail(c, "seven"); }
        if (level > 1 && test_try_work(c, level - 1, &sum) != SARUS_OK) test_fail(c, c->panic.message);
        return sum;
    }
    static void print(void *user, const char *text, size_t length) {
        int64_t sum;
        if (length == 1 && text[0] == '3') EXPECT(test_try_work(user, 1, &sum) == SARUS_OK && sum == 1000);
        if (text[0] == '0') test_fail(user, "zero");
    }`;
  const body = `
    static unsigned char more[3 * TEST_MEMORY_SIZE];
    int64_t sum;
    EXPECT_PANIC(test_try_work(&ctx, 1, &sum), "the import visit was not supplied");
    test_init(&ctx, more + 1, sizeof more - 1);
    ctx.imports.visit = nest;
    ctx.write = print;
    ctx.user = &ctx;
    for (int round = 0; round < 2; round++) {
        EXPECT(test_try_work(&ctx, 3, &sum) == SARUS_OK && sum == 6000);
        EXPECT(test_try_work(&ctx, 4, &sum) == SARUS_PANIC && strstr(ctx.panic.message, "deep stack overflow"));
        EXPECT_PANIC(test_try_work(&ctx, 8, &sum), "seven");
        EXPECT(ctx.panic.line == 2);
        EXPECT_PANIC(test_try_work(&ctx, 0, &sum), "zero");
        EXPECT(ctx.panic.line == 6);
    }`;
  t.like(runWithC(REENTRANT, body, { definitions, flags }), PASSED);
});

test("a panic in a plain call prints and aborts, even inside a checked call", (t) => {
  const definitions = `static int64_t plain(test_context *c, int64_t level) { (void)c; return test_at(level); }`;
  const body = `
    int64_t sum;
    test_default_context()->imports.visit = plain;
    printf("a");
    EXPECT(test_work(1) == 1002);
    printf("b");
    test_try_work(test_default_context(), 2, &sum);`;
  t.like(runWithC(REENTRANT, body, { definitions }), {
    stdout: "a1b",
    stderr: "test.sr:9:41: panic: index out of bounds: the index is 2 but the length is 2\n",
    signal: "SIGABRT",
  });
});

test("linked externs are plain C functions, whatever a system header calls them", (t) => {
  const source = `
    struct Point { x, y }
    extern fn puts(text: &[u8]) -> (status: i32)
    extern fn halves(self: Point) -> (x, y)
    extern fn isnan(x) -> (y)
    fn main() -> (r) { puts("hi\\0".unsized())  x, y = Point { x: 2.0, y: 4.0 }.halves()  r = isnan(x + y) }`;
  const definitions = `
    void Point_halves(test_Point *p, float *x, float *y) { *x = p->x / 2; *y = p->y / 2; }
    static float twice(test_context *c, float x) { (void)c; return 2 * x; }`;
  const body = `float r; ctx.imports.isnan = twice; EXPECT(test_try_main(&ctx, &r) == SARUS_OK && r == 6);`;
  const options = { linkedExterns: ["puts", "Point.halves"] };
  t.like(runWithC(source, body, { definitions, options }), { ...PASSED, stdout: "hi\n" });
});

test("clipping counts bad indexes and keeps the first place", (t) => {
  const source = `fn at(xs: [u8], i: i64) -> (x: u8) {
    x = xs[i]
    xs[i] = x }`;
  const body = `
    uint8_t bytes[] = {4, 5, 6}, x;
    sarus_slice_u8 xs = {bytes, 3, 3};
    EXPECT(test_try_at(&ctx, &xs, 1, &x) == SARUS_OK && x == 5 && ctx.clips.count == 0);
    EXPECT(test_try_at(&ctx, &xs, 9, &x) == SARUS_OK && x == 6);
    EXPECT(test_try_at(&ctx, &xs, -9, &x) == SARUS_OK && x == 4);
    EXPECT(ctx.clips.count == 4 && ctx.clips.line == 2 && strcmp(ctx.clips.file, "test.sr") == 0);
    xs.len = 0;
    EXPECT(test_try_at(&ctx, &xs, 0, &x) == SARUS_PANIC);`;
  t.like(runWithC(source, body, { options: { onBounds: "clip" } }), PASSED);
});

for (const [cc, emulator] of [["cc"], ["aarch64-linux-gnu-gcc", "qemu-aarch64"]]) {
  skipUnless(cc, emulator ?? cc)(`denormals are flushed during a call and nowhere else, with ${cc}`, (t) => {
    const source = `
      extern fn host(x) -> (y)
      fn quarter(x) -> (y) { y = x * 0.25 }
      fn around(x) -> (y, z) { y = host(x)  "".println()  z = x * 0.25 }
      fn stop() { panic("stop") }`;
    const definitions = `
      static volatile float least = 0x1p-126f;
      static float host(test_context *c, float x) { (void)c; return x * 0.25f; }
      static void print(void *u, const char *s, size_t n) { (void)u, (void)s, (void)n; EXPECT(least / 4 > 0); }`;
    const body = `
      float y, z;
      ctx.imports.host = host;
      ctx.write = print;
      EXPECT(test_quarter(least) == 0 && least / 4 > 0);
      EXPECT(test_try_around(&ctx, least, &y, &z) == SARUS_OK && y > 0 && z == 0);
      EXPECT(test_try_stop(&ctx) == SARUS_PANIC && least / 4 > 0);`;
    const settings = {
      cc,
      flags: [...STRICT, "-O2", ...(emulator ? ["-static"] : [])],
      main: cProgram(body, definitions),
    };
    const program = buildProgram(translateText(source, { options: { flushDenormals: true } }), settings);
    t.like(emulator ? spawn(emulator, [program]) : spawn(program), PASSED);
  });
}

skipUnless("g++")("two modules link into one C++ program", (t) => {
  const folder = temporaryFolder();
  const objects = ["left", "right"].map((name, index) => {
    const source = `struct State { new } fn step(s: State, xs: [f32]) { big = [xs[${index}]; 2000]  s.new = big[7] }`;
    const module = writeModule(folder, translateText(source, { options: { name } }));
    mustSpawn("cc", [...STRICT, "-c", module, "-o", `${module}.o`]);
    return `${module}.o`;
  });
  const main = `#include "left.h"
    #include "right.h"
    int main() {
        float values[] = {3, 4};
        sarus_slice_f32 xs = {values, 2, 2};
        left_State left;
        right_State right;
        left_step(&left, &xs);
        right_step(&right, &xs);
        return int(left.new_ * 10 + right.new_);
    }`;
  writeFileSync(join(folder, "main.cpp"), main);
  mustSpawn("g++", ["-Wall", "-Werror", "main.cpp", ...objects, "-o", "program"], { cwd: folder });
  t.is(spawn(join(folder, "program")).status, 34);
});

test("contexts run on several threads at once, clean under ThreadSanitizer", (t) => {
  const source = `
    fn count(n: i64) -> (r: i64) { r = if n == 0 { 0 } else { count(n - 1) + 1 } }
    fn work(seed: i64, i: i64) -> (r: i64) { mine = [seed; 2000]  seed.println()  r = mine[i] + count(10) }`;
  const definitions = `
    #include <pthread.h>
    static void print(void *user, const char *text, size_t length) { (void)text; *(size_t *)user += length; }
    static void *voice(void *seed) {
        unsigned char *block = malloc(TEST_MEMORY_SIZE);
        size_t printed = 0;
        int64_t r;
        test_context mine;
        test_init(&mine, block, TEST_MEMORY_SIZE);
        mine.user = &printed;
        mine.write = print;
        for (int i = 0; i < 100; i++) {
            EXPECT(test_try_work(&mine, *(int *)seed, i, &r) == SARUS_OK && r == *(int *)seed + 10);
            EXPECT(test_try_work(&mine, *(int *)seed, -1, &r) == SARUS_PANIC);
            EXPECT(test_count(i) == i);
        }
        EXPECT(printed == 400);
        free(block);
        return NULL;
    }`;
  const body = `
    pthread_t threads[4];
    int seeds[] = {1, 2, 3, 4};
    for (int i = 0; i < 4; i++) EXPECT(pthread_create(&threads[i], NULL, voice, &seeds[i]) == 0);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);`;
  t.like(runWithC(source, body, { definitions, flags: ["-O1", "-pthread", "-fsanitize=thread"] }), PASSED);
});

skipUnless("nm")("the freestanding switch leaves printing, panics and memory to the host", (t) => {
  const source = `fn main(i: i64) { big = [1.5; 20000000]  big[i].println() }`;
  const module = writeModule(temporaryFolder(), translateText(source));
  const switches = [...STRICT, "-O1", "-DSARUS_FREESTANDING", "-fno-stack-protector", "-U_FORTIFY_SOURCE"];
  mustSpawn("cc", [...switches, "-c", module, "-o", `${module}.o`]);
  const needed = mustSpawn("nm", ["-u", `${module}.o`]).stdout.match(/\w+$/gm);
  t.deepEqual(
    needed.filter((name) => !/^_*(mem\w+|strlen|setjmp|longjmp|GLOBAL_OFFSET_TABLE_)$/.test(name)),
    [],
  );

  const definitions = `
    static void print(void *user, const char *text, size_t length) { fwrite(text, 1, length, user); }
    static void halt(void *user, const sarus_panic *panic) { fputs(panic->message, user); exit(3); }`;
  const body = `
    test_context *plain = test_default_context();
    test_init(plain, memory, sizeof memory);
    plain->user = stdout;
    plain->write = print;
    plain->on_panic = halt;
    test_main(0);
    test_main(-1);`;
  t.like(runWithC(source, body, { definitions, flags: switches }), {
    stdout: "1.5\nindex out of bounds: the index is -1 but the length is 20000000",
    status: 3,
  });
});
