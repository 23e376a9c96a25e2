/** Turns a file as people save it into the text that the compiler reads. */
import { isUtf8 } from "node:buffer";

/** A byte that is not UTF-8 is kept as the lone surrogate at this base plus its value, which no real text holds. */
const STRAY_BYTE_BASE = 0xdc00;
export const STRAY_BYTE = /[\udc80-\udcff]/u;

export function strayByteValue(character: string): number {
  return character.charCodeAt(0) - STRAY_BYTE_BASE;
}

function sequenceLength(lead: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const parts: string[] = [];
  let soundFrom = 0;
  for (let index = 0; index < bytes.length;) {
    const lead = bytes[index];
    const end = index + sequenceLength(lead);
    if (lead < 0x80 || (lead >= 0xc2 && bytes[index + 1] >> 6 === 2 && isUtf8(bytes.subarray(index, end)))) {
      index = end;
    } else {
      if (soundFrom < index) parts.push(bytes.toString("utf8", soundFrom, index));
      parts.push(String.fromCharCode(STRAY_BYTE_BASE + lead));
      soundFrom = ++index;
    }
  }
  return parts.join("") + bytes.toString("utf8", soundFrom);
}

function decodeBytes(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  if (mark !== 0xfffe && mark !== 0xfeff) return decodeUtf8(bytes);
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (mark === 0xfeff ? units.swap16() : units).toString("utf16le");
}

/** Drops the byte-order mark and makes every line end LF. */
export function decode(content: string | Uint8Array): string {
  const text = (typeof content === "string" ? content : decodeBytes(content)).replace(/^\ufeff+/, "");
  return text.includes("\n") ? text.replaceAll("\r\n", "\n") : text.replaceAll("\r", "\n");
}

/** UTF-8, with each stray byte that `decode` met put back as it was. */
export function encode(text: string): Buffer {
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(parts.map((part, index) => (index % 2 ? Buffer.of(strayByteValue(part)) : Buffer.from(part))));
}
