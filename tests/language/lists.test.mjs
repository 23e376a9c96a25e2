import { suite } from "./suite.mjs";

suite(
  `
struct Item { key: i64, tag: i64 }
struct Wide { key: i64, padding: [i64; 12] }
fn show(s: [i64]) { for x in s { x.print() }  "".println() }
fn random(state: [u64; 1]) -> (n: i64) {
    state[0] ^= state[0] << 13  state[0] ^= state[0] >> 7  state[0] ^= state[0] << 17
    n = (state[0] >> 40).i64()
}
// Element i of one of several common orders. Each is below 4096.
fn element(order: i64, i: i64, length: i64, state: [u64; 1]) -> (n: i64) {
    n = match order {
        0 => random(state) % 4096,
        1 => i,
        2 => length - i,
        3 => 7,
        4 => random(state) % 3,
        5 => i.min(length - i),
        _ => i % 17,
    }
}
fn count_into(counts: [i64; 4096], s: [i64], step: i64) { for x in s { counts[x] += step } }
fn is_all_zero(counts: [i64; 4096]) -> (r: bool) { r = counts.fold(true, |all, n| { all && n == 0 }) }
fn is_sorted(s: [i64]) -> (r: bool) { r = true  for i in 1..s.len() { r = r && s[i - 1] <= s[i] } }
fn count_up(s: [i64]) { for i in 0..s.len() { s[i] = i } }
`,
  [
    [
      "wrapping is Euclidean",
      "xs = [1, 2, 3]  for i in -7..8 { xs.get_wrap(i).print() }  xs.get_wrap(i64::MIN).print() xs.get_wrap(i64::MAX).println()",
      "31231231231231222",
    ],
    [
      "clipping",
      "xs = [1, 2, 3, 4][..3]  for i in [i64::MIN, -1, 0, 1, 2, 3, i64::MAX] { xs.get_clip(i).print() }",
      "1112333",
    ],
    [
      "the setters",
      "xs = [0; 4]  xs.set_wrap(-1, 1) xs.set_wrap(9, 2) xs[..3].set_clip(50, 3) xs.set_clip(-50, 4)  show(xs[..])",
      "4231",
    ],
    [
      "the getters return copies",
      "items = [Item { key: 1, tag: 0 }]  a = items.get_wrap(5)  b = items.get_clip(5)  items[0].key = 2  (a.key + b.key).println()",
      "2",
    ],
    ...["get_wrap(0)", "set_wrap(-1, 1)", "get_clip(0)", "set_clip(0, 1)"].map((call) => [
      `${call} panics when empty`,
      `[1][..0].⚡${call}`,
      "",
      /empty/,
    ]),
    [
      "map works in place",
      "xs = [1, 2, 3]  k = 3  xs.map(|x| { x * k })  show(xs[..])  items = [Item { key: 1, tag: 2 }]  items.map(|it| { Item { key: it.tag, tag: it.key } })  items[0].tag.println()",
      "369 1",
    ],
    [
      "fold goes left to right, in any type",
      "xs = [1, 2, 3]  xs.fold(0, |n, x| { n * 10 + x }).println() xs.fold(0.5, |sum, x| { sum + x.f32() }).println() xs[..0].fold(7u8, |n, x| { 0u8 }).println()",
      "123 6.5 7",
    ],
    [
      "fold copies its start",
      "start = Item { key: 0, tag: 0 }  total = [1, 2].fold(start, |it, x| { it.key += x  it })  total.key.println() start.key.println()",
      "3 0",
    ],
    [
      "fold carries slices",
      'longest = ["a", "ccc", "bb"].fold("", |best, word| { if word.len() > best.len() { word } else { best } })  longest.println()',
      "ccc",
    ],
    [
      "filter keeps order, and shortens its slice",
      "s = [5, 2, 8, 3, 6][..]  other = s  s.filter(|x| { x % 2 == 0 })  show(other)  s.cap().println()  s.filter(|x| { false })  s.len().println()",
      "286 5 0",
    ],
    [
      "fill and reverse",
      "xs = [1, 2, 3, 4, 5]  xs.reverse()  show(xs[..])  xs[1..].reverse()  show(xs[..])  xs[3..].fill(0)  show(xs[..])  xs[..0].reverse()  rows = [[1], [2]]  rows.fill(rows[1])  rows[0][0].println()",
      "54321 51234 51200 2",
    ],
    [
      "the header is read once",
      "s = [1, 2, 0, 0, 0, 0][..2]  s.map(|x| { s.push(9)  x + 1 })  show(s)  s.fold(0, |n, x| { s.clear()  n + 1 }).println()  t = [3, 2, 1][..]  t.sort_by(|a, b| { t.clear()  a < b })  show(t[..3])  u = [1, 2][..]  u.filter(|x| { u.clear()  true })  show(u)",
      "2399 4 123 12",
    ],
    ["a panic in the closure is located there", "[1, 0].map(|x| { 1 ⚡/ x })", "", /zero/],
    [
      "sort puts NaN last",
      "nan = 0.0 / 0.0  xs = [nan, 2.0, -1.0 / 0.0, nan, -1.0, 1.0 / 0.0, nan]  xs.sort()  for x in xs { x.println() }",
      "-inf -1 2 inf NaN NaN NaN",
    ],
    [
      "sort knows each type's order",
      'text = "sarus"  text.sort()  text.println()  flags = [true, false]  flags.sort()  flags[0].println()  big = [u64::MAX, 1u64]  big.sort()  big[0].println()',
      "arssu false 1",
    ],
    [
      "sort_by moves whole elements",
      'words = ["ccc", "a", "bb"]  words.sort_by(|a, b| { a.len() < b.len() })  for word in words { word.println() }',
      "a bb ccc",
    ],
    [
      "sort orders every length and pattern",
      `state = [88172645463325252u64]  xs = [0; 3000]  counts = [0; 4096]  good = 0
       for order in 0..7 { for step in 0..60 {
           s = xs[..if step < 40 { step } else { (step - 39) * 150 }]
           for i in 0..s.len() { s[i] = element(order, i, s.len(), state) }
           count_into(counts, s, 1)  s.sort()  count_into(counts, s, -1)
           good += (is_sorted(s) && is_all_zero(counts)).i64()
       } }
       good.println()`,
      "420",
    ],
    [
      "sort_by orders large elements",
      `state = [7u64]  items = [Wide { key: 0, padding: [0; 12] }; 500]
       for item in items { item.key = random(state) % 100  item.padding[11] = item.key }
       items.sort_by(|a, b| { a.key > b.key })
       good = 0
       for i in 1..500 { good += (items[i - 1].key >= items[i].key && items[i].padding[11] == items[i].key).i64() }
       good.println()`,
      "499",
    ],
    [
      "sort_by leaves a permutation, in O(n log n), whatever the closure answers",
      `state = [99u64]  s = [0; 4096][..]
       for mode in 0..4 {
           count_up(s)
           calls = 0
           s.sort_by(|a, b| { calls += 1  match mode { 0 => true, 1 => false, 2 => a <= b, _ => random(state) % 2 == 0 } })
           counts = [-1; 4096]  count_into(counts, s, 1)
           (is_all_zero(counts) && calls < 6 * 4096 * 12).println()
       }`,
      "true true true true",
    ],
    [
      "sort_by stays O(n log n) against a closure that makes every pivot bad",
      `s = [0; 4096][..]  count_up(s)
       ranks = [4096; 4096]  ranks[0], ranks[1], ranks[2] = 0, 2, 1  fixed = 3  candidate = 0  calls = 0
       s.sort_by(|a, b| {
           calls += 1
           if ranks[a] == 4096 && ranks[b] == 4096 { ranks[if a == candidate { a } else { b }] = fixed  fixed += 1 }
           if ranks[a] == 4096 { candidate = a } else if ranks[b] == 4096 { candidate = b }
           ranks[a] < ranks[b]
       })
       s.map(|i| { ranks[i] })
       is_sorted(s).println()  (calls > 2 * 4096 * 12 && calls < 6 * 4096 * 12).println()`,
      "true true",
    ],
    [
      "starts_with and ends_with",
      'for part in ["", "so", "ng", "song", "songs"] { "song".starts_with(part).i64().print() "song".ends_with(part).i64().println() }',
      "11 10 01 11 00",
    ],
    [
      "find and rfind",
      'for part in ["an", "a", "", "banana", "x", "bananas!"] { "banana".find(part).println() "banana".rfind(part).println() }  "".find("").println()  "abc"[..2].find("c").println()',
      "1 3 1 5 0 6 0 0 -1 -1 -1 -1 0 -1",
    ],
  ],
);
