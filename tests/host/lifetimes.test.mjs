/** Random sequences that move slices between views, by every route, checked against a model. */
import test from "ava";
import fc from "fast-check";
import { compileSync } from "../../dist/index.js";
import { collect } from "./support.mjs";

const SOURCE = `
enum Text { none, some: [u8] }
struct Inner { text: [u8] }
struct Box { text: [u8], inner: Inner, list: [Inner], maybe: Text }
extern fn fetch() -> (text: [u8])
extern fn edit(box: Box)
extern fn pause()
fn put(box: Box, text: [u8]) { box.text = text }
fn put_inner(box: Box, inner: Inner) { box.inner = inner }
fn put_list(box: Box, list: [Inner]) { box.list = list }
fn put_fetched(box: Box) { box.text = fetch() }
fn put_edited(box: Box) { edit(box) }
fn take(box: Box, from: Box) { box.text = from.inner.text }
fn rotate(box: Box) { first = box.text[..] box.text = box.inner.text box.inner.text = first }
fn wrap(box: Box) { box.maybe = Text::some(box.text) }
fn swap(boxes: [Box]) { boxes[0], boxes[1] = boxes[1], boxes[0] }
fn during(box: Box) -> (n: i64) { text = box.text[..] pause() n = 0 for byte in text { n += byte.i64() } }
`;

const does = {};
const imports = { fetch: () => does.fetch(), edit: (box) => does.edit(box), pause: () => does.pause() };
const { exports: m, structs } = compileSync(SOURCE, { imports });

/** Each step does one thing to the views `a` and `b`, and the same to their models `x` and `y`. */
const STEPS = [
  ({ a, x, given, text }) => (m.put(a, given), (x.text = text)),
  ({ a, x, given, text }) => ((a.text = given), (x.text = text)),
  ({ a, x, given, text }) => (m.put_inner(a, { text: given }), (x.inner = text)),
  ({ a, x, given, text }) => ((a.inner.text = given), (x.inner = text)),
  ({ a, b, x, y }) => ((a.inner = b.inner), (x.inner = y.inner)),
  ({ a, b, x, y, given, text }) => (m.put_list(a, [{ text: given }, b.inner]), (x.list = [text, y.inner])),
  ({ a, b, x, y }) => ((a.list = b.list), (x.list = y.list)),
  ({ a, x, given, text }) => x.list.length && ((a.list[0].text = given), (x.list[0] = text)),
  ({ a, x, given, text }) => ((does.fetch = () => given), m.put_fetched(a), (x.text = text)),
  ({ a, x, given, text }) => ((does.edit = (box) => (box.inner.text = given)), m.put_edited(a), (x.inner = text)),
  ({ a, b, x, y }) => (m.take(a, b), (x.text = y.inner)),
  ({ a, b, x, y }) => ((a.text = b.text), (x.text = y.text)),
  ({ a, x }) => (m.rotate(a), ([x.text, x.inner] = [x.inner, x.text])),
  ({ a, x }) => (m.wrap(a), (x.maybe = x.text)),
  ({ a, b, x, y }) => {
    const old = { ...x };
    m.swap([a, b]);
    Object.assign(x, y);
    Object.assign(y, old);
  },
  ({ t, a, b, x, y }) => {
    does.pause = () => m.take(b, a);
    t.is(
      m.during(a),
      Buffer.from(x.text).reduce((sum, byte) => sum + byte, 0),
    );
    y.text = x.inner;
  },
];

const FORMS = [(text) => text, (text) => new TextEncoder().encode(text), (text) => [...Buffer.from(text)]];
const step = fc.record({
  run: fc.constantFrom(...STEPS),
  form: fc.constantFrom(...FORMS),
  size: fc.constantFrom(0, 3, 5000),
  first: fc.nat(1),
});

function contentsOf({ text, inner, list, maybe }) {
  const texts = list.map((item) => String(Buffer.from(item.text)));
  return {
    text: String(Buffer.from(text)),
    inner: String(Buffer.from(inner.text)),
    list: texts,
    maybe: String(maybe.value ?? ""),
  };
}

test("a view's slices hold what was put there, whatever the route", (t) => {
  const property = fc.property(fc.array(step, { minLength: 20, maxLength: 40 }), (steps) => {
    const views = [0, 1].map(() => structs.Box.create());
    const models = [0, 1].map(() => ({ text: "", inner: "", list: [], maybe: "" }));
    steps.forEach(({ run, form, size, first }, i) => {
      const text = String.fromCharCode(65 + i).repeat(size);
      run({ t, text, given: form(text), a: views[first], b: views[1 - first], x: models[first], y: models[1 - first] });
    });
    collect();
    for (let i = 0; i < 100; i++) new Uint8Array(5000).fill(0xee);
    t.deepEqual(views.map(contentsOf), models);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
