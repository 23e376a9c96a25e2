import test from "ava";
import { run, SANITIZE, skipUnless, STRICT, translateText } from "../support/run.mjs";
import { PASSED, runWithC } from "./c-program.mjs";

const NESTED = `
  struct Block { samples: [f32; 3000] }
  never_inline fn made(level) -> (block: Block) { scratch = [level; 2500]  block = Block { samples: [scratch[9]; 3000] } }
  fn looped(n: i64) -> (sum) {
    sum = 0.0
    for i in 0..n {
      if i % 2 == 0 { sum += made(1.0).samples[i] } else { other = [2u8; 30001]  other[i] = 3u8  sum += other[30000].f32() }
    }
  }
  fn swapped(n: i64) -> (sum) {
    current = made(0.0)
    for i in 0..n { previous = current  current = made(previous.samples[2999] + looped(2)) }
    sum = current.samples[0]
  }`;

test("each function's deep stack figure is enough, and less is a panic", (t) => {
  const { exports } = translateText(NESTED).output.api;
  const calls = { made: "2, &block", looped: "4, &sum", swapped: "3, &sum" };
  const trials = exports.map(({ name, deepStackBytes }) => {
    t.true(deepStackBytes > 20000 && deepStackBytes < 100000, name);
    return `
      EXPECT(posix_memalign(&exact, 64, ${deepStackBytes}) == 0);
      test_init(&ctx, exact, ${deepStackBytes});
      EXPECT(test_try_${name}(&ctx, ${calls[name]}) == SARUS_OK);
      test_init(&ctx, exact, ${deepStackBytes} - 1);
      EXPECT(test_try_${name}(&ctx, ${calls[name]}) == SARUS_PANIC && strstr(ctx.panic.message, "needs ${deepStackBytes} bytes"));
      free(exact);`;
  });
  const body = `
    static test_Block block;
    float sum;
    void *exact;
    ${trials.join("")}
    EXPECT(block.samples[2999] == 2 && sum == 9);
    for (int shift = 0; shift < 64; shift += 7) {
        unsigned char *odd = malloc(TEST_MEMORY_SIZE + shift);
        test_init(&ctx, odd + shift, TEST_MEMORY_SIZE);
        EXPECT(test_try_swapped(&ctx, 3, &sum) == SARUS_OK);
        free(odd);
    }
    test_init(&ctx, NULL, 0);
    EXPECT(test_try_looped(&ctx, 1, &sum) == SARUS_PANIC);`;
  t.like(runWithC(NESTED, body, { flags: [...SANITIZE, "-O0"] }), PASSED);
});

(process.platform === "linux" ? test : test.skip)(
  "running code calls no allocator, in printing and panicking too",
  (t) => {
    const source = `
    fn down(n: i64) -> (r: i64) { pad = [n; 600]  r = down(n + 1) + pad[n % 600] }
    fn work(i: i64) {
      big = [0.1; 5000]
      big.sort()
      "text ".print()  big[0].sin().is_nan().print()  1e30.print()  0.25f64.print()  i.println()
      big[i].assert_eq(0.1)
    }`;
    const definitions = `
    #include <unistd.h>
    static volatile int forbidden;
    static void *take(size_t size) {
        static union { long double align; char bytes[1 << 20]; } heap;
        static size_t used;
        if (forbidden) _exit(9);
        used += size / 16 * 16 + 16;
        return heap.bytes + sizeof heap - used;
    }
    void *malloc(size_t size) { return take(size); }
    void *calloc(size_t count, size_t size) { return take(count * size); }
    void *realloc(void *old, size_t size) { return old ? memmove(take(size), old, size) : take(size); }
    void free(void *block) { (void)block; }`;
    const body = `
    int64_t r;
    forbidden = 1;
    test_work(1);
    EXPECT(test_try_work(&ctx, 5000) == SARUS_PANIC && test_try_down(&ctx, 0, &r) == SARUS_PANIC);`;
    const settings = { definitions, flags: ["-O1", "-fno-builtin"] };
    const line = "text false10000000000000000000000000000000.25";
    t.like(runWithC(source, `${body} test_work(-1);`, settings), {
      stdout: `${line}1\n${line}5000\n${line}-1\n`,
      signal: "SIGABRT",
    });
    t.is(runWithC("", `forbidden = 1; printf("%d", 1);`, settings).status, 9, "the trap does catch an allocation");
  },
);

const RECURSIVE = `fn count(n: i64) -> (r: i64) { r = if n == 0 { 0 } else { count(n - 1) + 1 } }
  fn spin(n: i64) { spin(n) }
  fn even(n: i64) -> (r: bool) { pad = [n; 500]  r = odd(pad[n % 500] + 1) }
  fn odd(n: i64) -> (r: bool) { r = !even(n + 1) }
  fn heavy(n: i64) -> (r: i64) { mine = [n; 1000]  r = if n == 0 { 0 } else { heavy(n - 1) + mine[n % 1000] } }`;

for (const [cc, level] of [
  ["gcc", "-O0"],
  ["gcc", "-O3"],
  ["clang", "-O2"],
  ["tcc", "-O0"],
]) {
  skipUnless(cc)(`recursion goes deep, and panics at the limits that the host sets, with ${cc} ${level}`, (t) => {
    const body = `
      const char *overflow = "stack overflow: the recursion is too deep";
      int64_t r;
      bool flag;
      EXPECT(test_count(10000) == 10000 && test_heavy(1000) == 500500);
      EXPECT_PANIC(test_try_count(&ctx, -1, &r), overflow);
      EXPECT_PANIC(test_try_spin(&ctx, 0), overflow);
      EXPECT(ctx.panic.line == 2 && ctx.panic.column == 21);
      EXPECT_PANIC(test_try_even(&ctx, 0, &flag), overflow);
      EXPECT_PANIC(test_try_heavy(&ctx, 2000, &r), "deep stack overflow: the recursion is too deep");
      test_init(&ctx, memory, 100000);
      EXPECT(test_try_heavy(&ctx, 5, &r) == SARUS_OK && test_try_heavy(&ctx, 20, &r) == SARUS_PANIC);
      ctx.stack_size = 20000;
      EXPECT(test_try_count(&ctx, 10, &r) == SARUS_OK && test_try_count(&ctx, 5000, &r) == SARUS_PANIC);
      ctx.stack_size = SIZE_MAX;
      ctx.stack_limit = (uintptr_t)&r - 20000;
      EXPECT(test_try_count(&ctx, 10, &r) == SARUS_OK && test_try_count(&ctx, 5000, &r) == SARUS_PANIC);`;
    t.like(runWithC(RECURSIVE, body, { cc, flags: cc === "tcc" ? [] : [...STRICT, level] }), PASSED);
  });
}

test("without the deep stack, a frame that is too large is a panic", (t) => {
  const source = (length) =>
    `fn main() { big = [1; ${length}]  for i in 1..${length} { big[i] += big[i - 1] }  big[${length} - 1].println() }`;
  const settings = { options: { deepStack: false }, flags: ["-O2"] };
  t.like(run(source(100_000), settings), { stdout: "100000\n", status: 0 });
  const { stderr, status } = run(source(100_000_000), settings);
  t.regex(stderr, /^test.sr:1:4: panic: stack overflow: the call needs about 8000\d+ bytes/);
  t.is(status, 101);
});

test("the plain form gets a deep stack that is too large to be static", (t) => {
  const source = `fn last(i: i64) -> (r: u8) { big = [1u8; 70000000]  big[i] = 2u8  r = big[69999999] }`;
  t.like(runWithC(source, "EXPECT(test_last(0) == 1 && test_last(69999999) == 2);"), PASSED);
});
