import test from "ava";
import { VECTOR_FLAGS } from "../../scripts/math/programs.mjs";
import { mustSpawn, run, SANITIZE, skipUnless, temporaryFolder, translateText, writeModule } from "../support/run.mjs";

const LOOPS = [
  "xs[i] = (xs[i] * k).tanh() / k.tanh()",
  "xs[i] *= k.sin()",
  "angle = k * PI  half = angle / 2.0  xs[i] *= half.cos().exp()",
  "xs[i] *= k.powf(k + 1.0)",
];

skipUnless("gcc")("math on values that a loop does not change leaves it vectorisable", (t) => {
  for (const body of LOOPS) {
    const folder = temporaryFolder();
    const file = writeModule(folder, translateText(`fn f(xs: [f32], k) { for i in 0..xs.len() { ${body} } }`));
    const { stderr } = mustSpawn("gcc", [...VECTOR_FLAGS, "-fopt-info-vec", "-c", file], { cwd: folder });
    t.regex(stderr, /loop vectorized/, body);
  }
});

test("math on values that do change stays in the loop", (t) => {
  const source = `
    struct State { phase }
    never_inline fn advance(state: State) { state.phase += 1.0 }
    never_inline fn mix(xs: [f32], k, divisor: i64) {
      state = State { phase: 0.5 }
      nudge|| -> () { k += 0.25 }
      for turn in 0..3 {
        outer = k * turn.f32()
        for i in 0..xs.len() {
          level = outer + 1.0
          if i > 1 { level *= 2.0 }
          xs[i] += outer.sin() + level.ln() + xs[0].tanh() + state.phase.cos()
          if divisor != 0 { xs[i] += (7 / divisor).f32().exp() }
          advance(state)
        }
        for i in 0..2 { xs[i] += k.tan() nudge() }
      }
    }
    xs = [0.1, 0.2, 0.3, 0.4]
    mix(xs[..], 0.3, 0)
    mix(xs[..], 0.7, 3)
    for x in xs { x.println() }`;
  const plain = run(source, { options: { optimize: false }, flags: [] });
  t.regex(plain.stdout, /^(-?[\d.]+\n){4}$/);
  t.deepEqual(run(source, { flags: SANITIZE }), plain);
});
