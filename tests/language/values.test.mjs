import { suite } from "./suite.mjs";

suite(
  `
struct Cell { n: i64 }
struct Box { cell: Cell, list: [i64; 2], view: [i64] }
struct Plain { x, y }
extern struct Padded { flag: bool, wide: f64, small: u16 }
struct Nothing {}
struct Tree { value: i64, children: [Leaf] }
struct Leaf { value: i64, parents: [Tree] }
enum Maybe { none, some: [u8; 9] }
struct for { in: i64, const: i64, type: i64, int: i64 }
fn Cell::new(n: i64) -> (cell: Cell) { cell = Cell { n: n } }
fn size(self: Cell) -> (n: i64) { n = self.n }
fn size(self: [i64]) -> (n: i64) { n = self.len() * 10 }
fn size(self: [i64; 2]) -> (n: i64) { n = 2 }
fn size(self) -> (n: i64) { n = -1 }
fn size() -> (n: i64) { n = 0 }
fn abs(self: i16) -> (n: i64) { n = 99 }
fn len(self: [u16]) -> (n: i64) { n = 99 }
fn sort(self: [u32]) { "mine".println() }
fn src_line() -> (n: f32) { n = 0.5 }
fn overwrite(cell: Cell) { cell = Cell { n: 9 } }
fn shorten(s: [i64]) { s = s[1..] }
fn shorten_own(s: [i64]) { rest = s[..]  rest = rest[1..] }
fn grow(s: [i64]) { s.push(5) }
fn same(cell: Cell) -> (result: Cell) { result = cell }
fn both(a: Cell, b: Cell) { a.n += 1  b.n += 1 }
fn many() -> (cell: Cell, list: [i64; 2], flag: bool) { cell, list, flag = Cell::new(1), [2, 3], true }
fn new_box(view: [i64]) -> (box: Box) { box = Box { view: view, list: [2, 3], cell: Cell::new(1) } }
inline fn greeting() -> (text: [u8]) { text = "hi" }
fn show(s: [i64]) { for x in s { x.print() }  "".println() }
`,
  [
    [
      "a local is another name",
      "a = Cell::new(1)  b = a  b.n = 2  a.n.println()  b = Cell::new(3)  a.n.println()",
      "2 2",
    ],
    [
      "so is a local slice",
      "a = [0; 4][..0]  b = a  b.push(1)  grow(b)  show(a)  c = a[..]  c.push(7)  show(a)",
      "15 15",
    ],
    [
      "a name for a field sees later stores",
      "box = new_box([0][..])  cell = box.cell  box.cell = Cell::new(8)  cell.n.println()",
      "8",
    ],
    [
      "a store copies",
      "cell = Cell::new(1)  box = new_box([0][..])  box.cell = cell  cells = [cell, cell]  cell.n = 5  cells[0].n = 6  box.cell.n.println() cells[1].n.println()",
      "1 1",
    ],
    [
      "a stored slice shares its elements, not its header",
      "s = [1, 2, 0][..2]  box = new_box(s)  s[0] = 7  s.push(3)  show(box.view)",
      "72",
    ],
    [
      "assigning a parameter overwrites the caller's value",
      "cell = Cell::new(1)  overwrite(cell)  cell.n.println()  s = [1, 2, 3][..]  shorten(s)  shorten_own(s)  show(s)",
      "9 23",
    ],
    ["one value may be passed twice", "cell = Cell::new(0)  both(cell, cell)  cell.n.println()", "2"],
    [
      "a result is a new value",
      "a = Cell::new(1)  b = same(a)  c = a.copy()  a.n = 2  b.n.println() c.n.println() 3.copy().println()",
      "1 1 3",
    ],
    [
      "each evaluation of a literal is new",
      'for i in 0..2 { s = "ab"  xs = [1, 2]  s.println() xs[0].println()  s[0] = 120u8  xs[0] = 9 }',
      "ab 1 ab 1",
    ],
    [
      "locals swap",
      "a, b = Cell::new(1), Cell::new(2)  first = a  a, b = b, a  b.n = 5  a.n.println() first.n.println()",
      "2 5",
    ],
    [
      "elements swap",
      "rows = [[1, 2], [3, 4]]  rows[0], rows[1] = rows[1], rows[0]  show(rows[0][..]) show(rows[1][..])",
      "34 12",
    ],
    [
      "the right side is complete before the copy",
      "rows = [[1, 2]]  rows[0] = [rows[0][1], rows[0][0]]  show(rows[0][..])",
      "21",
    ],
    [
      "any number of results of any type",
      "cell, list, flag = many()  (cell.n + list[1]).println() flag.println()",
      "4 true",
    ],
    [
      "postfix forms chain",
      "new_box([0][..]).list[1] = 4  new_box([5, 6][..]).view[1..][0].println()  greeting()[1..].println()",
      "6 i",
    ],
    [
      "a value outlives the block that made it",
      'name = "none"  if true { name = "some" }  name.println()  cell = Cell::new(0)  old = cell  for i in 1..4 { old = cell  cell = Cell::new(i) }  old.n.println()',
      "some 2",
    ],
    [
      "sizes are C's",
      "for n in [Plain::size, Padded::size, Nothing::size, Box::size, Maybe::size, bool::size, u16::size, f64::size] { n.println() }",
      "8 24 1 48 24 1 2 8",
    ],
    ["a type may reach itself through a slice", "Tree::size.println()", "32"],
    [
      "types share a method's name",
      "Cell::new(4).size().println() [1, 2].size().println() [1, 2][..].size().println() 1.0.size().println() size().println()",
      "4 2 20 -1 0",
    ],
    [
      "a program's own name wins",
      "(-1i16).abs().println() (-1i8).abs().println() [1u32][..].sort() src_line().println()  PI = 3  PI.println()  size = size()  size.println()",
      "99 1 mine 0.5 3 0",
    ],
    [
      "the built-ins ignore the program's names",
      "s = [3u16, 1u16, 2u16][..]  s.sort()  s.len().println() s.get_wrap(-1).println()",
      "99 3",
    ],
    [
      "most words are names",
      "in = for { in: 1, const: 2, type: 3, int: 4 }  const = in.const  _ = in.type  for = in.in  for in in for..const { (in + _).println() }",
      "4",
    ],
    [
      "slicing",
      "xs = [0, 1, 2, 3, 4]  s = xs[1..3]  s.cap().println() show(s) show(s[1..]) show(s[..4]) xs[5..].len().println() xs.len().println() xs.cap().println()",
      "4 12 2 1234 0 5 5",
    ],
    ["an index stops at the length", "s = [1, 2, 3][..2]  s⚡[2].println()", "", /2.*2/],
    ["a negative index panics", "xs = [1, 2, 3]  xs⚡[0 - xs[0]] = 0", "", /-1.*3/],
    ["a constant index panics when it is reached", '"first".println()  [1, 2]⚡[2].println()', "first", /2.*2/],
    ["a range stops at the capacity", "s = [1, 2, 3][1..]  t = s⚡[..3]", "", /3/],
    ["a range's end defaults to the length", "s = [1, 2, 3][..1]  t = s⚡[2..]", "", /2/],
    [
      "push, pop and clear",
      "s = [Cell::new(0); 2][..0]  s.push(Cell::new(1))  top = s.pop()  s.push(Cell::new(2))  top.n.println()  s.clear()  s.len().println() s.cap().println()",
      "1 0 2",
    ],
    ["push past the capacity panics", "s = [1][..]  s.⚡push(2)", "", /capacity/],
    ["pop when empty panics", "s = [1][..0]  s.⚡pop()", "", /empty/],
    [
      "append takes arrays and overlapping slices",
      "s = [0; 8][..0]  s.append([1, 2])  s.append(s)  s.append(s[3..5])  show(s)",
      "121220",
    ],
    ["append that does not fit panics", "s = [0; 2][..1]  s.⚡append([1, 2])", "", /capacity/],
    [
      "a pointer is indexed and sliced",
      "xs = [1, 2, 3]  p = xs.unsized()  p[0] = 7  s = p[0..2]  show(s) s.cap().println() xs[1..].unsized()[1].println()",
      "72 2 3",
    ],
    [
      "large values",
      "for i in 0..3 { big = [i; 100000]  copy = big.copy()  big[99999] = 7  copy[99999].println() }",
      "0 1 2",
    ],
  ],
);
