/** Inputs for the kernels. */

/** Repeatable samples between -1 and 1. */
export function noise(length, seed = 1) {
  let state = Math.imul(seed, 0x9e3779b9);
  return Float32Array.from({ length }, () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  });
}

/** An argument that native code gets as a view of the struct `type`, and JavaScript as the plain `fields`. */
export class Struct {
  constructor(type, fields) {
    this.type = type;
    this.fields = fields;
  }
}

export const struct = (type, fields) => new Struct(type, fields);
