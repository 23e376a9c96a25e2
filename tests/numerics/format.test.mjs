import fc from "fast-check";
import { BOOL, F32, F64, I8, I64, PRIMITIVE_TYPES, U32, U64 } from "../../dist/language/types.js";
import { buildAndRun, withRuntime } from "../../scripts/math/programs.mjs";
import { skipUnless } from "../support/run.mjs";
import { toWord } from "./words.mjs";

const cases = PRIMITIVE_TYPES.map(({ kind, name }, i) => {
  const value = kind === "float" ? `sarus_from_bits_${name}(word)` : "word";
  return `if (type == ${i}) length = sarus_format_${name}(buffer, ${value});`;
});

const PROGRAM = withRuntime(`
#include <stdio.h>
int main(void) {
    int type;
    unsigned long long word;
    while (scanf("%d %llu", &type, &word) == 2) {
        char buffer[SARUS_FORMAT_SIZE];
        size_t length = 0;
        ${cases.join("\n")}
        printf("%.*s\\n", (int)length, buffer);
    }
    return 0;
}
`);

const SANITIZED = ["cc", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

function printed(source, options, words) {
  const input = words.map(([type, word]) => `${PRIMITIVE_TYPES.indexOf(type)} ${word}\n`).join("");
  return buildAndRun(source, { ...options, input }).split("\n", words.length);
}

const KNOWN = [
  [F32, 1, "1"],
  [F32, -0, "-0"],
  [F32, 0.1, "0.1"],
  [F32, 0.001, "0.001"],
  [F32, 2097152.25, "2097152.3"],
  [F32, 2 ** -149, `0.${"0".repeat(44)}1`],
  [F32, 3.4028235e38, "34028235".padEnd(39, "0")],
  [F32, NaN, "NaN"],
  [F32, -Infinity, "-inf"],
  [F64, Infinity, "inf"],
  [F64, 0.1 + 0.2, "0.30000000000000004"],
  [F64, 1e23, "1".padEnd(24, "0")],
  [F64, -Number.MIN_VALUE, `-0.${"0".repeat(323)}5`],
  [F64, -Number.MAX_VALUE, "-17976931348623157".padEnd(310, "0")],
  [I8, -128n, "-128"],
  [U32, 0n, "0"],
  [I64, I64.min, "-9223372036854775808"],
  [U64, U64.max, "18446744073709551615"],
  [BOOL, true, "true"],
  [BOOL, false, "false"],
];

for (const compiler of [SANITIZED, ["tcc"]]) {
  skipUnless(compiler[0])(`${compiler[0]} prints the known cases`, (t) => {
    const words = KNOWN.map(([type, value]) => [type, toWord(value, type)]);
    const expected = KNOWN.map(([, , text]) => text);
    t.deepEqual(printed(PROGRAM, { compiler }, words), expected);
  });
}

/** Each power of two and of ten with its neighbours, and random bits. */
function floatWords(type) {
  const powers = Array.from({ length: 2100 }, (_, i) => [2 ** (i - 1075), Number(`1e${i - 1075}`)]).flat();
  const words = new Set(
    powers.map((power) => toWord(power, type)).flatMap((word) => [word && word - 1n, word, word + 1n]),
  );
  const random = fc.sample(fc.noBias(fc.bigInt(0n, 2n ** BigInt(type.bits) - 1n)), { seed: 1, numRuns: 5000 });
  return [...words, ...random].map((word) => [type, word]);
}

const RUST_PROGRAM = `
fn main() {
    for line in std::io::stdin().lines() {
        let w: Vec<u64> = line.unwrap().split(' ').map(|word| word.parse().unwrap()).collect();
        if w[0] == ${PRIMITIVE_TYPES.indexOf(F32)} { println!("{}", f32::from_bits(w[1] as u32)) }
        else { println!("{}", f64::from_bits(w[1])) }
    }
}`;

skipUnless("rustc")("floats print as in Rust", (t) => {
  const words = [F32, F64].flatMap(floatWords);
  const rust = printed(RUST_PROGRAM, { compiler: ["rustc"], fileName: "main.rs" }, words);
  const ours = printed(PROGRAM, { compiler: SANITIZED }, words);
  t.deepEqual(ours.flatMap((text, i) => (text === rust[i] ? [] : [[text, rust[i]]])).slice(0, 10), []);
});
