const view = new DataView(new ArrayBuffer(8));

/** A scalar as the unsigned word that the C and Rust programs exchange. All NaNs are one. */
export function toWord(value, type) {
  if (type.kind !== "float") return BigInt.asUintN(64, BigInt(value));
  if (Number.isNaN(value)) return type.bits === 32 ? 0x7fc00000n : 0x7ff8n << 48n;
  view[`setFloat${type.bits}`](0, value);
  return type.bits === 32 ? BigInt(view.getUint32(0)) : view.getBigUint64(0);
}

export function floatFromWord(word, type) {
  view.setBigUint64(0, word << BigInt(64 - type.bits));
  return view[`getFloat${type.bits}`](0);
}
