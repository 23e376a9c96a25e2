import { suite } from "./suite.mjs";

suite(
  `
const BLOCK = 4 * FRAMES
const FRAMES = 1 << 3
const HALF = 1.0 / 2.0
const IS_WIDE = BLOCK > 16 && !false
const ROOT = 16.0.sqrt().i64()
const SEMITONE = 2.0.powf(1.0 / 12.0)
const TONE = SEMITONE * SEMITONE
const PAIR_BYTES = Pair::size * 2
const LAST = Key::minor
struct Pair { a: i64, b: i64 }
enum Key { major, minor }
fn say(n: i64) -> (r: i64) { n.print()  r = n }
fn yes(n: i64) -> (r: bool) { n.print()  r = true }
fn no(n: i64) -> (r: bool) { n.print()  r = false }
fn digits(a: i64, b: i64, c: i64) -> (r: i64) { r = a * 100 + b * 10 + c }
fn bump(p: Pair) -> (r: i64) { p.a += 1  r = p.a }
fn two() -> (a: i64, b: f32) { a, b = 7, 0.5 }
`,
  [
    [
      "number literals",
      "(0xfF + 0b11 + 1_0).println() 1e-3.println() 2f32.println() 0x10u8.println() 1e2f64.println()",
      "268 0.001 2 16 100",
    ],
    ["a point after a number", "5.f32().println() 2.25.sqrt().println() for i in 0..2 { i.println() }", "5 1.5 0 1"],
    [
      "the ends of each range",
      "(-9223372036854775808).println() (-128i8).println() 18446744073709551615u64.println()",
      "-9223372036854775808 -128 18446744073709551615",
    ],
    [
      "a literal is rounded once",
      "1.00000005960464477539062500001.println() 16777217f32.println()",
      "1.0000001 16777216",
    ],
    ["escapes", String.raw`for b in "\n\r\t\0\\\"\x7f\u{e9}" { b.println() }`, "10 13 9 0 92 34 127 195 169"],
    ["a string spans lines", '"a\nb".len().println()', "3"],
    [
      "precedence",
      "(1 + 2 * 3 << 1).println() (1 | 6 ^ 3 & 5).println() (1 | 2 == 3).println() (-2.max(1)).println() (!0 + 2).println()",
      "14 7 true -2 1",
    ],
    [
      "operators associate left",
      "(20 - 5 - 3).println() (64 / 8 / 2).println() (17 % 10 % 4).println() (1 << 2 << 3).println()",
      "12 4 3 32",
    ],
    [
      "&& binds tighter than ||",
      "(true || true && false).println() (false && true || true).println() (1 < 2 && 2 < 1 || 3 == 3).println()",
      "true true true",
    ],
    [
      "&& and || short-circuit",
      "(no(1) && yes(2)).println() (yes(3) || yes(4)).println() (yes(5) && no(6) || yes(7)).println()",
      "1false 3true 567true",
    ],
    [
      "operands and arguments go left to right",
      "(say(1) + say(2) * say(3)).println() digits(say(4), say(5), say(6)).println()",
      "1237 456456",
    ],
    [
      "fields go in the order written",
      "p = Pair { b: say(1), a: say(2) }  p.a.println()  xs = [say(3), say(4)]  ys = [say(5); 3]  ys[2].println()",
      "122 3455",
    ],
    [
      "a scalar is read when its turn comes",
      "p = Pair { a: 1, b: 0 }  digits(p.a, bump(p), p.a).println()  (p.a + bump(p)).println()",
      "122 5",
    ],
    [
      "an aggregate is copied when its turn comes",
      "p = Pair { a: 1, b: 0 }  ps = [p, Pair { a: bump(p), b: 0 }, p]  digits(ps[0].a, ps[1].a, ps[2].a).println()",
      "122",
    ],
    [
      "an update locates once, reads, then evaluates",
      "xs = [10, 20]  xs[say(1)] += say(2)  xs[1].println()  p = Pair { a: 5, b: 0 }  p.a *= bump(p)  p.a.println()",
      "1222 30",
    ],
    [
      "the right side comes before the targets",
      "xs = [0, 0, 0]  xs[say(1)], xs[say(2)] = say(3), say(4)  digits(xs[0], xs[1], xs[2]).println()",
      "341234",
    ],
    ["targets are located in turn", "xs = [0, 0]  i = 0  i, xs[i] = 1, 9  xs[1].println()", "9"],
    [
      "every update operator",
      "n = 7  n += 5  n -= 2  n *= 6  n /= 4  n %= 8  n <<= 4  n >>= 1  n |= 3  n &= 62  n ^= 1  n.println()  x = 7.5  x %= 2.0  x.println()",
      "59 1.5",
    ],
    [
      "integers wrap",
      "(i64::MAX + 1).println() (0u8 - 1u8).println() (127i8 + 1i8).println() (i32::MIN / -1i32).println() (-i16::MIN).println() (-(1u8)).println()",
      "-9223372036854775808 255 -128 -2147483648 -32768 255",
    ],
    [
      "division truncates",
      "(-7 / 2).println() (7 % -2).println() (-7 % 2).println() (i64::MIN % -1).println() (-7.5 % 2.0).println()",
      "-3 1 -1 0 -1.5",
    ],
    ["dividing by zero panics", "n = say(0)  (1 ⚡/ n).println()", "0", /zero/],
    ["a remainder by zero panics", "n = 5u8  n ⚡%= 0u8", "", /zero/],
    [
      "shifts",
      "(1u8 << 9).println() (-8i8 >> 1u64).println() (255u8 >> 1i8).println() (1 << -1).println() (1u32 << 32).println()",
      "2 -4 127 -9223372036854775808 1",
    ],
    [
      "bools order and convert",
      "(false < true).println() (true <= false).println() true.i64().println() false.f32().println() (true != false).println()",
      "true false 1 0 true",
    ],
    [
      "conversions",
      "300.u8().println() (-1).u16().println() 200u8.i8().println() (-3.9).i64().println() (-1.0).u8().println() 1e20.i32().println() (0.0 / 0.0).u32().println() 0.1.f64().println() u64::MAX.f32().println()",
      "44 65535 -56 -3 0 2147483647 0 0.10000000149011612 18446744000000000000",
    ],
    [
      "f32 rounds at each step",
      "big = 16777216.0  (big + 1.0 + 1.0).println()  (1.0 + 1.0 + big).println()",
      "16777216 16777218",
    ],
    [
      "NaN is unordered",
      "nan = 0.0 / 0.0  (nan == nan).println() (nan != nan).println() (nan < 1.0).println() (nan >= 1.0).println()",
      "false true false false",
    ],
    [
      "floats print their shortest digits",
      "2097152.25.println() 1e21.println() 1.5e-7.println() (-0.0).println() (1.0 / 0.0).println()",
      "2097152.3 1000000000000000000000 0.00000015 -0 inf",
    ],
    [
      "constants",
      "xs = [0; BLOCK]  xs.len().println() HALF.println() IS_WIDE.println() [0; ROOT + LAST].len().println()",
      "32 0.5 true 5",
    ],
    [
      "a constant may be a formula",
      "(TONE == 2.0.powf(1.0 / 12.0) * 2.0.powf(1.0 / 12.0)).println() PAIR_BYTES.println()",
      "true 32",
    ],
    [
      "the limits of types",
      "i8::MIN.println() u16::MAX.println() u32::MIN.println() (f32::MIN == -3.4028235e38).println() (f64::MAX == 1.7976931348623157e308f64).println()",
      "-128 65535 0 true true",
    ],
    [
      "mathematical constants",
      "for x in [E, PI, TAU, SQRT_2, LN_2, LN_10, LOG2_E, LOG2_10, LOG10_E, LOG10_2, FRAC_1_PI, FRAC_2_PI, FRAC_1_SQRT_2, FRAC_2_SQRT_PI, FRAC_PI_2, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, FRAC_PI_8] { x.println() }",
      "2.7182817 3.1415927 6.2831855 1.4142135 0.6931472 2.3025851 1.442695 3.321928 0.4342945 0.30103 0.31830987 0.63661975 0.70710677 1.1283792 1.5707964 1.0471976 0.7853982 0.5235988 0.3926991",
    ],
    [
      "f64 has the constants too",
      "f64::PI.println() (f64::FRAC_PI_3 == 1.04719755119659774615421446109316763f64).println() (f64::LOG10_E == 0.434294481903251827651128918916605082f64).println() (f32::E == E).println()",
      "3.141592653589793 true true true",
    ],
    [
      "min, max and clamp",
      "3.min(-2).println() 200u8.max(7u8).println() (0.0 / 0.0).min(1.0).println() 9.clamp(0, 5).println() (-0.5).clamp(0.0, 1.0).println()",
      "-2 200 1 5 0",
    ],
    ["clamp panics on crossed bounds", "1.⚡clamp(say(5), 0)", "5", /5.*0/],
    [
      "signed integer methods",
      "(-5).abs().println() i8::MIN.abs().println() (-7).rem_euclid(3).println() (-7i16).rem_euclid(-3i16).println()",
      "5 -128 2 2",
    ],
    [
      "rounding methods",
      "x = -2.5  for y in [x.abs(), x.signum(), 1.0.copysign(x), x.floor(), x.ceil(), x.trunc(), x.round(), x.fract(), x.recip()] { y.println() }",
      "2.5 -1 -1 -3 -2 -2 -3 -0.5 -0.4",
    ],
    [
      "algebraic methods",
      "for y in [9.0.sqrt(), 27.0.cbrt(), 3.0.hypot(4.0), 2.0.mul_add(3.0, 1.0), (-7.0).div_euclid(2.0), (-7.0).rem_euclid(2.0), 2.0.powf(3.0), 2.0.powi(-2), PI.to_degrees(), 180.0.to_radians()] { y.println() }",
      "3 3 5 7 -4 1 8 0.25 180 3.1415927",
    ],
    [
      "transcendental methods",
      "x = 0.5  for y in [x.exp(), x.exp2(), x.exp_m1(), x.ln(), x.ln_1p(), x.log(4.0), x.log2(), x.log10(), x.sin(), x.cos(), x.tan(), x.asin(), x.acos(), x.atan(), x.atan2(2.0), x.sinh(), x.cosh(), x.tanh(), x.asinh(), 1.5.acosh(), x.atanh()] { (y * 1000.0).round().println() }",
      "1649 1414 649 -693 405 -500 -1000 -301 479 878 546 524 1047 464 245 521 1128 462 481 962 549",
    ],
    [
      "sin_cos gives two values",
      "s, c = 0.0.sin_cos()  s.println() c.println()  u, v = 1f64.sin_cos()  (u == 1f64.sin() && v == 1f64.cos()).println()",
      "0 1 true",
    ],
    [
      "classes of floats",
      "for b in [(0.0 / 0.0).is_nan(), (1.0 / 0.0).is_infinite(), 1.0.is_finite(), 1e-40.is_normal(), 1e-40.is_subnormal(), (-0.0).is_sign_positive(), (-0.0).is_sign_negative()] { b.println() }",
      "true true true false true false true",
    ],
    [
      "assertions that hold are silent",
      '1.assert_eq(1) 0.5.assert_eq(0.5) true.assert_eq(true) "ab".assert_eq("abc"[..2]) "ok".print() 1u8.print() true.println()',
      "ok1true",
    ],
    ["a failed assertion shows both numbers", "(2 + 2).⚡assert_eq(5)", "", /4.*5/],
    ["a failed assertion shows both strings", '"left".⚡assert_eq("right")', "", /left.*right/],
    [
      "panic shows its message",
      '"before".println()  ⚡panic("out of tune")  "after".println()',
      "before",
      /^out of tune$/,
    ],
    ["src_line counts lines", "a = src_line()\n\n(src_line() - a).println()", "2"],
    [
      "several returns go to any targets, or nowhere",
      "two()  p = Pair { a: 0, b: 0 }  p.b, x = two()  p.b.println() x.println()",
      "7 0.5",
    ],
    [
      "an expression goes on across lines",
      "x = 1\n+ 2\ny = x\n.max(9)\n(y).println()\nif x > 5 {}\nelse { x.println() }",
      "9 3",
    ],
  ],
);
