/**
 * Runtime helpers that are written once for many types. A template's name ends in `$T`, or in `$R_$T` for a conversion
 * to R. It serves the types listed by the nearest comment above it of the form `for T in i8 u8; R in float`, where a
 * word is a type or one of the operations' domains. In its text, `$T` is the type's Sarus name and `$T_type` and the
 * like are the properties below.
 */
import { type Domain, isInDomain } from "../language/operations";
import { PRIMITIVE_TYPES, type PrimitiveType } from "../language/types";

export interface Template {
  readonly text: string;
  readonly typeList: string;
}

type Bindings = Readonly<Record<string, PrimitiveType>>;

export const TYPE_LIST = "/* for T in ";

function propertiesOf(type: PrimitiveType): Record<string, string> {
  switch (type.kind) {
    case "bool":
      return { type: "bool" };
    case "float":
      return type.bits === 32
        ? { type: "float", suffix: "f", limits: "FLT", word: "uint32_t", bits: "32" }
        : { type: "double", suffix: "", limits: "DBL", word: "uint64_t", bits: "64" };
    case "integer": {
      const stem = `${type.signed ? "" : "u"}int${type.bits}`;
      return {
        type: `${stem}_t`,
        // Arithmetic in this type wraps, where a narrower one would be promoted to int and could overflow.
        word: type.bits === 64 ? "uint64_t" : "uint32_t",
        bits: `${type.bits}`,
        min: type.signed ? `${stem.toUpperCase()}_MIN` : "0",
        max: `${stem.toUpperCase()}_MAX`,
      };
    }
  }
}

export function isTemplate(name: string): boolean {
  return name.endsWith("$T");
}

/** The names of the templates that could define `name`. */
export function templateNamesFor(name: string): { pattern: string; types: Bindings }[] {
  const words = name.split("_");
  const [T, R] = [-1, -2].map((index) => PRIMITIVE_TYPES.find((type) => type.name === words.at(index)));
  if (!T) return [];
  const single = { pattern: `${words.slice(0, -1).join("_")}_$T`, types: { T } };
  return R ? [single, { pattern: `${words.slice(0, -2).join("_")}_$R_$T`, types: { T, R } }] : [single];
}

/** The template's text for these types, unless it does not serve them. */
export function instantiate({ text, typeList }: Template, types: Bindings): string | undefined {
  for (const [, variable, words] of typeList.matchAll(/([TR]) in ([\w ]*\w)/g)) {
    const type = types[variable];
    if (!words.split(" ").some((word) => word === type.name || isInDomain(type, word as Domain))) return undefined;
  }
  return text.replace(/\$([TR])(?:_([a-z]+))?/g, (_, variable: string, property?: string) =>
    property ? propertiesOf(types[variable])[property] : types[variable].name,
  );
}
