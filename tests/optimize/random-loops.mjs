/** Random functions made of the loops that the optimiser reasons about. Their indexes are often just out of range. */

export const PRELUDE = `
struct State { z, gain, at: i64, count: i64, ring: [f32; 8] }
fn tick(self: State, x) -> (y) {
    y = x * self.gain + self.z
    self.z = y * 0.5
}
fn shorten(xs: [f32]) { if xs.len() > 0 { xs.pop() } }
never_inline fn grow(xs: [f32]) { if xs.len() < xs.cap() { xs.push(2.0) } }
fn sample(xs: [f32], i: i64) -> (x) {
    x = 0.0
    if i < 0 { return }
    x = xs[i]
}
`;

/** Calls `name` with slices and states that overlap in the way that `layout` picks. */
export const callerOf = (name) => `
fn call_${name}(data: [f32], s: State, other: State, layout: i64, la: i64, lb: i64, n: i64, m: i64) -> (r) {
    a = if layout == 4 { s.ring[..la.min(8)] } else { data[..la] }
    b = if layout == 1 { a } else if layout == 2 { data[..lb] } else if layout == 3 { data[1..lb + 1] } else { data[64..64 + lb] }
    t = if layout == 5 { s } else { other }
    r = ${name}(a, b, s, t, n, m) + a.len().f32() + 0.5 * b.len().f32()
}`;

export function randomFunction(name, seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  function below(limit) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 8) / 2 ** 24) * limit);
  }
  const pick = (...choices) => choices[below(choices.length)];
  const choose = (...makers) => pick(...makers)();
  let names = 0;

  const slice = () => pick("a", "a", "b", "b", "b", "s.ring");
  const size = () => pick("n", "m", "n", "a.len()", "b.len()", "b.len()", "s.count", "3", "20");
  const small = () => pick("1", "1", "2", "3");

  function index(counters) {
    const i = () => (below(4) > 0 ? counters.at(-1) : pick(...counters));
    return choose(
      ...Array(6).fill(i),
      () => `${i()} ${pick("+", "-")} ${pick(small(), "m", pick(...counters))}`,
      () => `${counters[0]} ${pick("+", "-")} ${counters.at(-1)}`,
      () => `${pick(...counters)} * ${pick("n", "m", "2", i())} + ${i()}`,
      () => `${size()} - 1 - ${i()}`,
      () => `(${i()} + ${pick("m", "s.at")}) ${pick("%", "&")} ${pick(size(), "7", "(n - 1)")}`,
      () => `(${i()} - m).rem_euclid(${size()})`,
      () => `(${i()} + ${pick("0", "m")}) ${pick("/ 2", ">> 1", "<< 1", "/ n", "/ -2")}`,
      () => `(${i()} - 1).${pick(`max(0)`, `min(${size()} - 1)`, `clamp(0, ${size()})`, "abs()")}`,
      () => `(${i()} - ${small()}).${pick("u8", "i32", "u64", "i8")}().i64()`,
      () => `if ${condition(counters)} { ${i()} } else { ${pick("0", `${i()} + 1`, "m")} }`,
      () => pick("0", "2", "m", "s.at", "cursor", "cursor"),
    );
  }

  function condition(counters) {
    const compare = () =>
      `${pick(...counters, "cursor")}${pick("", "", " + 1", " - m")} ${pick("<", "<=", ">", ">=", "==", "!=")} ${pick(size(), "0", ...counters)}`;
    return choose(
      compare,
      compare,
      compare,
      () => `${compare()} ${pick("&&", "||")} ${compare()}`,
      () => `${compare()} ${pick("&&", "||")} ${slice()}[${counters.at(-1)}] > 0.0`,
      () => `!(${compare()})`,
    );
  }

  function value(counters) {
    const element = () => `${slice()}[${index(counters)}]`;
    return choose(
      element,
      element,
      element,
      () => `${element()} * ${element()}`,
      () => `${pick("s", "t")}.tick(${element()})`,
      () => `(${element()} + ${pick("s.z", "r", "0.5")}).${pick("sin", "tanh")}()`,
      () => `sample(${pick("a", "b")}, ${index(counters)})`,
      () => `${element()}.clamp(${pick("-1.0", "s.gain")}, m.f32())`,
      () => pick("s.z", "t.gain", "r", "1.5"),
    );
  }

  function statement(counters, depth) {
    const store = () => `${slice()}[${index(counters)}] ${pick("=", "=", "+=")} ${value(counters)}`;
    const add = () => `r = r * 0.5 + ${value(counters)}`;
    const inner = (more) => block(more ?? counters, depth - 1);
    if (depth > 0 && below(3) === 0) {
      const [sum, k] = [`sum${names++}`, `k${names++}`];
      return choose(
        () => loop(counters, depth - 1),
        () => `if ${condition(counters)} { ${inner()} }`,
        () => `if ${condition(counters)} { ${inner()} } else { ${inner()} }`,
        () =>
          `${k} = ${index(counters)}\nif ${k} ${pick("< 0", `>= ${size()}`)} { ${k} = ${pick("0", "n - 1")} }\n${inner([...counters, k])}`,
        () =>
          `${sum} = a[${counters.at(-1)}..${pick("", "n", `${counters.at(-1)} + m`)}]\nr += ${sum}[${index(counters)}]`,
      );
    }
    return choose(
      store,
      store,
      store,
      store,
      add,
      add,
      () => `cursor ${pick("+= 1", "+= 1", "-= 1", "+= m", "+= 2")}`,
      () => `s.at += 1\nif s.at ${pick("==", ">=")} ${size()} { s.at = 0 }`,
      () =>
        pick(
          `s.at = (s.at + ${pick("1", "m")}) ${pick("%", "&")} ${size()}`,
          `cursor -= 1\nif cursor < 0 { cursor = ${size()} - 1 }`,
        ),
      () => `t.z += ${value(counters)}`,
      () => pick(`b.push(${value(counters)})`, "r += a.pop()", "shorten(b)", "grow(a)", "t.count -= 1"),
      () => `if ${condition(counters)} { ${pick("break", "continue", "return")} }`,
    );
  }

  function block(counters, depth) {
    return Array.from({ length: pick(1, 1, 2, 3) }, () => statement(counters, depth)).join("\n");
  }

  /** The shape of a filter or a matrix product. */
  function sums(counters) {
    const [sum, k] = [`sum${names++}`, `k${names++}`];
    const [i] = counters.slice(-1);
    const term = `${pick("a", "a", "a", "b")}[${pick(`${i} + ${k}`, k, i, `${k} * n + ${i}`, `${i} - ${k}`)}] * ${pick("s.gain", `a[${k}]`)}`;
    const add = pick(
      `${sum} += ${term}`,
      `if ${i} - ${k} < ${pick("0", "m")} || ${i} + m >= ${size()} { continue }\n${sum} += ${term}`,
      `if ${i} ${pick(">=", "!=", "==")} ${k} { ${sum} = ${sum} * 0.5 + ${term} }`,
    );
    return `${sum} = ${pick("0.0", "0.0", `b[${i}]`, "r")}\nfor ${k} in 0..${pick("3", "m.min(9)")} { ${add} }\nb[${i}] ${pick("=", "+=")} ${pick(sum, `s.tick(${sum})`)}`;
  }

  /** The shape of a mix of several inputs. */
  function rows(counters) {
    const [k, j] = [counters.at(-1), `k${names++}`];
    const term = `${pick(`a[${k}]`, "s.gain", `b[${k}]`, "r")} * ${pick("a", "a", "a", "b")}[${pick(j, `${k} + ${j}`, `${k} * n + ${j}`)}]`;
    return `for ${j} in ${pick("0", "0", "1", k)}..${pick("b.len()", "m.min(9)", "8")} { b[${pick(j, j, j, `${j} + ${k}`)}] += ${term} }`;
  }

  /** The shape of a filter with a costly step before, inside or after it. */
  function stages(counters) {
    const [i] = counters.slice(-1);
    const step = () =>
      pick(
        "x = x.sin()",
        "x = s.tick(x)",
        "x = t.tick(x).tanh()",
        "r += x",
        `x += a[${i}].cos()`,
        `b[${i}] = x`,
        "x += r.sin()",
        `a[${i}] += 0.25`,
      );
    return `x = ${pick(`a[${i}]`, `b[${i}]`, "s.z", `a[${i} + 1]`)}\n${step()}\n${step()}\n${step()}\nb[${i}] += x`;
  }

  // Each head ends within 70 turns whatever its bounds, so that huge and wrapping ones can be tried.
  function loop(outer, depth) {
    const [i, fuel] = [`i${names++}`, `fuel${names++}`];
    const counters = [...outer, i];
    const shape = outer.length === 0 ? pick(sums, sums, rows, stages, block, block, block, block) : block;
    const body = shape(counters, depth);
    const [low, high] =
      shape !== block && below(3) > 0
        ? [pick("0", "1"), pick("b.len()", "b.len() - 1", "a.len() / 2")]
        : [pick("0", "0", "0", "1", "m", ...outer), pick(size(), size(), `${size()} - 1`, ...outer)];
    const isBounded = !/[nm]\b(?!\()|count|i\d|k\d/.test(`${low} ${high}`.replaceAll("len", ""));
    const limit = isBounded && shape !== block ? "" : `${fuel} += 1\nif ${fuel} > 70 { break }\n`;
    const stride = pick("1", "1", "1", "2", "3", "m");
    const counted = () => `for ${i} in ${low}..${high} {\n${limit}${body}\n}`;
    if (limit === "") return counted();
    return `${fuel} = 0\n${choose(
      counted,
      counted,
      () =>
        `${i} = ${low}\nwhile ${i}${pick("", "", " + 1", " + m")} ${pick("<", "<", "<=", "!=")} ${high} { ${i} += ${stride} } : {\n${limit}${body}\n}`,
      () => `${i} = ${low}\nwhile ${i} < ${high} {\n${limit}${body}\n${i} += ${stride}\n}`,
      () => `${i} = ${high} - 1\nwhile ${i} ${pick(">", ">=")} ${low} { ${i} -= ${stride} } : {\n${limit}${body}\n}`,
      () => `${i} = ${high}\nwhile ${i} > ${low} {\n${limit}${i} -= ${stride}\n${body}\n}`,
    )}`;
  }

  return `
fn ${name}(a: [f32], b: [f32], s: State, t: State, n: i64, m: i64) -> (r) {
r = 0.0
cursor = ${pick("0", "0", "m", "n - 1")}
${loop([], 2)}
}`;
}
