import { load } from "sarus2c";
import type { Api } from "./build/meter.js";

// The built library is all that this needs: no Sarus source and no C compiler.
const dsp = load<Api>(new URL("meter.so", import.meta.url), {
  imports: {
    on_overload: (index, sample) => console.log(`sample ${index} is ${sample.toFixed(1)}`),
  },
});

const meter = dsp.structs.Meter.create();
for (const block of [new Float32Array(2), new Float32Array([0.25, -0.5]), new Float32Array([1.5, 0])]) {
  dsp.exports["Meter.feed"](meter, block);
  const level = dsp.exports["Meter.level"](meter);
  console.log(level.type === "normal" ? `${level.value.toFixed(1)} dB` : level.type);
}
dsp.close();
