/** Names the characters that have no place in a program. */
import type { Diagnostic } from "../diagnostics/diagnostic";
import { STRAY_BYTE, strayByteValue } from "./decode";

export type Complaint = Pick<Diagnostic, "message" | "help" | "label">;

function hex(value: number, width: number): string {
  return value.toString(16).toUpperCase().padStart(width, "0");
}

export function encodingError(character: string): Complaint {
  const message = STRAY_BYTE.test(character)
    ? `this file is not UTF-8: the byte 0x${hex(strayByteValue(character), 2)} is in another encoding`
    : `this file's encoding is damaged: U+${hex(character.charCodeAt(0), 4)} is half of a UTF-16 character`;
  return { message, help: "save the file as UTF-8" };
}
