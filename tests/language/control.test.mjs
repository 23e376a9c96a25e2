import { suite } from "./suite.mjs";

suite(
  `
struct Note { pitch: i64, held: bool }
enum Event { rest, note: Note, gain: f32, text: [u8] }
fn pair(n: i64) -> (a: i64, b: i64) { a, b = n, n + 1 }
fn first_even(xs: [i64]) -> (found: i64) {
    for x in xs { if x % 2 == 0 { found = x  return } }
    found = -1
}
inline fn sign(n: i64) -> (s: i64) {
    s = if n < 0 { s = -1  return } else { n.min(1) }
}
never_inline fn factorial(n: i64) -> (r: i64) { r = if n < 2 { 1 } else { n * factorial(n - 1) } }
inline fn is_even(n: i64) -> (r: bool) { r = n == 0 || is_odd(n - 1) }
inline fn is_odd(n: i64) -> (r: bool) { r = n != 0 && is_even(n - 1) }
fn halve(n: i64) -> (r: i64) { n /= 2  r = n }
fn describe(e: Event) -> (n: i64) {
    n = match e {
        rest | Event::text => 0,
        note(it) => it.pitch,
        gain(_) => { -1 }
    }
}
fn show(n: i64) -> (r: i64) { n.println()  r = n }
`,
  [
    [
      "if is an expression",
      "for n in 0..3 { (if n == 0 { 10 } else if n == 1 { m = 5  m * 4 } else { 30 }).println() }",
      "10 20 30",
    ],
    [
      "as a statement its branches need not agree",
      'if true { show(1) } else { 2.0 }  if false { "a" } else { pair(1) }',
      "1",
    ],
    [
      "a branch yields several values",
      "a, b = if false { 1, 2 } else { pair(5) }  c, d = match a { 5 => { 0.5, true } _ => { 1.5, false } }  b.println() c.println() d.println()",
      "6 0.5 true",
    ],
    [
      "a branch that leaves fits any type",
      "for i in 0..9 { x = if i == 1 { continue } else if i == 3 { break } else { i * 2 }  x.println() }  sign(-4).println() sign(4).println()",
      "0 4 -1 1",
    ],
    ["a branch that panics fits any type", 'x = 1.0 + if show(0) > 0 { 2.0 } else { ⚡panic("no") }', "0", /^no$/],
    ["a panic can stand for an argument", 'pair(⚡panic("early"))', "", /^early$/],
    ["an if that starts a statement ends at its brace", "x = 3  if x > 0 { x = 4 }\n(x).println()", "4"],
    ["a name is free again after its block", "if true { x = 1  x.println() }  x = 2.5  x.println()", "1 2.5"],
    [
      "the step and the body are separate blocks",
      "i = 0 while i < 2 { t = 1  i += t } : { t = 0.5  t.println() }",
      "0.5 0.5",
    ],
    ["continue runs the step", "i = 0 while i < 4 { i += 1 } : { if i % 2 == 0 { continue }  i.println() }", "1 3"],
    ["break works in the step", "i = 0 while true { if i == 1 { break }  i += 1 } : { i.println() }", "0 1"],
    [
      "break leaves the innermost loop",
      "for i in 0..2 { for j in 0..9 { if j > i { break }  (i * 10 + j).println() } }",
      "0 10 11",
    ],
    ["a condition is evaluated each turn", "i = 0  while show(i) < 2 { i += 1 }", "0 1 2"],
    [
      "for evaluates its bounds once",
      "n = 3  for i in show(1)..n { n = 0  i.println()  i = 50 }  for i in 2..1 { i.println() }",
      "1 1 2",
    ],
    [
      "for counts in any integer type",
      "for b in 253u8..255u8 { b.println() }  for i in i64::MAX - 1..i64::MAX { i.println() }",
      "253 254 9223372036854775806",
    ],
    ["for always declares", "i = 0.5  for i in 0..1 { i.println() }  i.println()", "0 0.5"],
    [
      "for copies scalars and names aggregates",
      "xs = [1, 2]  for x in xs { x = 9 }  xs[0].println()  ns = [Note { pitch: 1, held: false }; 2]  for n in ns { n.pitch += 1 }  ns[1].pitch.println()",
      "1 2",
    ],
    [
      "assigning a for name only points it elsewhere",
      "rows = [[1], [2]]  for row in rows { row = [7]  row[0] += 1 }  rows[1][0].println()",
      "2",
    ],
    [
      "for reads the header once, and elements late",
      "s = [1, 2, 0, 0][..2]  for x in s { s.push(x)  s[1] = 5 }  s.len().println() s[3].println()",
      "4 5",
    ],
    ["return leaves from any depth", "first_even([1, 4, 6][..]).println() first_even([1][..]).println()", "4 -1"],
    ["recursion", "factorial(20).println() is_even(101).println()", "2432902008176640000 false"],
    ["a scalar parameter is a copy", "n = 8  halve(n).println() n.println()", "4 8"],
    ["tags count from 0", "Event::rest.println() Event::text.println() Event::gain(1.0).type.println()", "0 3 2"],
    [
      "a payload is read and written in place",
      "e = Event::note(Note { pitch: 60, held: true })  e.note.pitch += 2  e.note.pitch.println()  g = Event::gain(1.0)  g.gain = 0.5  g.gain.println()",
      "62 0.5",
    ],
    ["reading an inactive payload panics", "e = Event::rest()  e.⚡gain.println()", "", /gain/],
    ["writing an inactive payload panics", 'e = Event::text("a")  e.⚡gain = 1.0', "", /gain/],
    [
      "match on an enum",
      'for e in [Event::rest(), Event::note(Note { pitch: 64, held: false }), Event::gain(1.0), Event::text("a")] { describe(e).println() }',
      "0 64 -1 0",
    ],
    [
      "a pattern names an aggregate and copies a scalar",
      "e = Event::note(Note { pitch: 1, held: false })  match e { note(n) => { n.pitch = 2 } _ => {} }  e.note.pitch.println()  g = Event::gain(1.0)  match g { gain(x) => { x = 5.0 } _ => {} }  g.gain.println()",
      "2 1",
    ],
    [
      "a pattern always declares",
      "x = 7  match Event::gain(0.5) { gain(x) => x.println(), _ => {} }  x.println()",
      "0.5 7",
    ],
    [
      "match on integers and bools",
      "for n in -1..3 { match n { -1 => 10, 0 | 2 => 20, _ => 30 }  (match n { -1 => 10, 0 | 2 => 20, _ => 30 }).println() }  match 1 > 2 { true => {} false => 0.println() }  match 7u8 { 0x07u8 => 1.println(), _ => {} }",
      "10 20 30 20 0 1",
    ],
    [
      "the subject is evaluated once, and the first arm wins",
      "match show(2) { 1 => {} 2 | 2 => 5.println(), 2 => 6.println(), _ => {} }  match 1 { _ => 7.println(), 1 => {} }",
      "2 5 7",
    ],
    [
      "changing the subject in an arm picks no other",
      "n = 0  match n { 0 => { n = 1 } 1 => { n = 9 } _ => {} }  n.println()",
      "1",
    ],
    [
      "break in an arm leaves the loop",
      "for i in 0..5 { match i { 0 => { continue } 2 => { break } _ => {} }  i.println() }",
      "1",
    ],
  ],
);
