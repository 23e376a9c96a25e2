import { suite } from "./suite.mjs";

suite(
  `
struct Cell { n: i64 }
always_inline fn repeat(count: i64, body: |i64| -> ()) { for i in 0..count { body(i) } }
always_inline fn twice(body: |i64| -> ()) { total = 100  repeat(2, body) }
always_inline fn apply(x, f: |x| -> (y)) -> (y) { y = f(x) }
always_inline fn split(f: |Cell, [u8]| -> (i64, bool)) -> (n: i64, flag: bool) { n, flag = f(Cell { n: 3 }, "ab") }
always_inline fn lend(user: |scale: |i64| -> (i64)| -> ()) { factor = 3  user(|n| { n * factor }) }
always_inline fn once(f: || -> ()) { f() }
always_inline fn each(self: Cell, f: |i64| -> ()) { repeat(self.n, |i| { f(i * 2) }) }
fn through_closure() -> (r: i64) { set|| -> () { r = 1 }  set()  once(|| { r += 1 }) }
fn through_argument() -> (r: i64) { once(|| { r = 5 }) }
fn walk(depth: i64) -> (count: i64) { count = 1  repeat(depth, |i| { count += walk(i) }) }
fn helper() -> (r: i64) { r = 1 }
`,
  [
    [
      "a closure reads and writes the variables around it",
      "n = 1  double|| -> () { n *= 2 }  double()  n += 1  double()  n.println()",
      "6",
    ],
    [
      "a variable may be assigned after the declaration",
      "add|k: i64| -> () { total += k }  total = 1  add(2)  total.println()",
      "3",
    ],
    [
      "and after a closure that uses the first",
      "set|| -> () { n = 5 }  run|| -> () { set() }  n = 0  run()  n.println()",
      "5",
    ],
    [
      "a name assigned after the first use stays the closure's own",
      "set|| -> () { n = 5 }  set()  n = 0.5  set()  n.println()",
      "0.5",
    ],
    [
      "it sees the block of its declaration, not of its use",
      "set|| -> () { n = 5 }  if true { n = 1  set()  n.println() }",
      "1",
    ],
    [
      "parameters and results shadow",
      "x, y = 1, 2  f|x| -> (y) { x += 1.0  y = x }  f(5.0).println() (x + y).println()",
      "6 3",
    ],
    [
      "an inner block may shadow a closure",
      "f|| -> (n: i64) { n = 1 }  if true { f|| -> (n: i64) { n = 2 }  f().println() }  f().println()",
      "2 1",
    ],
    [
      "a later closure does not hide a function",
      "f|| -> (n: i64) { n = helper() }  helper|| -> (n: i64) { n = 2 }  f().println() helper().println()",
      "1 2",
    ],
    [
      "return leaves the closure",
      "f|n: i64| -> () { for i in 0..9 { if i == n { return }  i.print() } }  f(2)  f(3)  repeat(3, |i| { if i == 1 { return }  i.print() })",
      "0101202",
    ],
    [
      "it never sees the variables of the function it is passed to",
      "total = 0  twice(|i| { total += i + 1 })  total.println()",
      "3",
    ],
    [
      "a named closure is passed, and passed on",
      "show|i: i64| -> () { i.println() }  twice(show)  Cell { n: 2 }.each(show)",
      "0 1 0 2",
    ],
    [
      "types are written or inferred",
      "c = 1.0  apply(2.0, |x| -> (y) { y = x + c }).println() apply(3.0, |x| { t = x * x  t + c }).println() apply(1.0, |x: f32| { if x > 0.0 { 5.0 } else { 6.0 } }).println()",
      "3 10 5",
    ],
    [
      "an inferred closure gives several values",
      "n, flag = split(|cell, text| { cell.n + text.len(), true })  n.println() flag.println()",
      "5 true",
    ],
    ["its last value is dropped where none is wanted", "repeat(2, |i| { i.print()  i * 2 })", "01"],
    [
      "closures take closures",
      "lend(|scale| { scale(5).println() })  outer|f: |i64| -> ()| -> () { f(7) }  outer(|n| { n.println() })",
      "15 7",
    ],
    [
      "calling the function it was passed to is no recursion",
      "repeat(2, |i| { repeat(2, |j| { (i * 2 + j).print() }) })",
      "0123",
    ],
    ["a function may recurse from a closure", "walk(4).println()", "16"],
    ["a closure assigns its function's result", "through_closure().println() through_argument().println()", "2 5"],
    [
      "a closure points a captured name elsewhere",
      'name = "a"  first = name  rename|| -> () { name = "b" }  rename()  name.println() first.println()',
      "b a",
    ],
    [
      "a closure returns a slice of its own storage",
      "make|n: i64| -> (s: [i64]) { s = [n; 3][1..] }  a, b = make(1), make(2)  (a[0] * 10 + b[1]).println()",
      "12",
    ],
    [
      "an aggregate parameter is a name",
      "cell = Cell { n: 1 }  reset|c: Cell| -> () { c = Cell { n: 0 } }  reset(cell)  cell.n.println()",
      "0",
    ],
    [
      "a declaration lives beside the operator",
      "a, b = 1, 2  f|x: i64| -> () { (a | x).println() }\nf(a | b)  (a < b || b < a).println()",
      "3 true",
    ],
    ["a panic is located inside the closure", "xs = [1]  repeat(2, |i| { xs⚡[i].println() })", "1", /1.*1/],
    ["an inferred closure may only panic", 'apply(1.0, |x| { ⚡panic("never") })', "", /^never$/],
  ],
);
