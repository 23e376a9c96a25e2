/** The plain syntax tree. Parentheses leave no node, and long chains are lists, so depth stays within the limit. */
import type { SourceFile, Span } from "../diagnostics/diagnostic";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface SyntaxFile {
  readonly source: SourceFile;
  readonly declarations: Declaration[];
  /** The top-level statements, which form `main` in the root file. */
  readonly statements: Statement[];
  /**
   * The lines with syntax errors. The tree holds a guess at what they mean, in which a missing expression is
   * `invalid` and a missing name has empty text.
   */
  readonly damage: Span[];
}

export type Declaration = FunctionDeclaration | StructDeclaration | EnumDeclaration | Constant | Include | Metadata;

export type Inlining = "default" | "inline" | "always_inline" | "never_inline";

export interface FunctionDeclaration extends Node<"function">, Signature {
  /** `Type` in `fn Type::name`. */
  readonly owner?: Name;
  readonly name: Name;
  readonly inlining: Inlining;
  readonly isExtern: boolean;
  readonly body?: Block;
}

export interface Signature {
  readonly parameters: Binding[];
  readonly results: Binding[];
}

/** A parameter, result, field or variant. */
export interface Binding {
  readonly name: Name;
  readonly type?: TypeSyntax;
}

export type StructDeclaration = Node<"struct"> & { readonly name: Name; readonly fields: Binding[] };
export type EnumDeclaration = Node<"enum"> & { readonly name: Name; readonly variants: Binding[] };
export type Constant = Node<"const"> & { readonly name: Name; readonly value: Expression };
export type Include = Node<"include"> & { readonly path: string };
export type Metadata = Node<"metadata"> & { readonly words: string[]; readonly text: string };

export type TypeSyntax =
  | (Node<"named"> & { readonly name: Name })
  | (Node<"array"> & { readonly element: TypeSyntax; readonly length: Expression })
  | (Node<"slice" | "pointer"> & { readonly element: TypeSyntax })
  | Node<"handle">
  /** An unlabelled type, as in `|[f32]| -> ()`, has a name with empty text. */
  | (Node<"closure"> & Signature);

export interface Block {
  readonly statements: Statement[];
  readonly span: Span;
}

export type Statement =
  | (Node<"assign"> & { readonly targets: Expression[]; readonly values: Expression[] })
  /** `operator` is `+` for `+=`, and its span covers `+=`. */
  | (Node<"update"> & { readonly target: Expression; readonly operator: Name; readonly value: Expression })
  /** Several values, as in `{ 1.0, 2 }`, mean something only at the end of a branch or closure. */
  | (Node<"expression"> & { readonly values: Expression[] })
  | (Node<"while"> & { readonly condition: Expression; readonly step?: Block; readonly body: Block })
  /** With `end` it is `for name in source..end`. */
  | (Node<"for"> & {
      readonly name: Name;
      readonly source: Expression;
      readonly end?: Expression;
      readonly body: Block;
    })
  | (Node<"closure"> & { readonly name: Name; readonly closure: Closure })
  | Node<"break" | "continue" | "return">;

export interface Closure extends Node<"closure">, Signature {
  /** True for `|x| { ... }`, which has no `->`. */
  readonly isInferred: boolean;
  readonly body: Block;
}

export type Expression =
  /** `digits` has no underscores or suffix, and keeps `0x` or `0b`. `isFloat` means a point or an exponent. */
  | (Node<"number"> & { readonly digits: string; readonly isFloat: boolean; readonly suffix?: string })
  | (Node<"bool"> & { readonly value: boolean })
  | (Node<"string"> & { readonly bytes: Uint8Array })
  | (Node<"name"> & { readonly name: Name })
  | (Node<"path"> & { readonly owner: Name; readonly name: Name })
  | (Node<"unary"> & { readonly operator: Name; readonly operand: Expression })
  /** Applied left to right whatever the operators: `a * b + c` is one chain, and `a + b * c` nests one. */
  | (Node<"binary"> & { readonly first: Expression; readonly steps: BinaryStep[] })
  | (Node<"field"> & { readonly base: Expression; readonly name: Name })
  | (Node<"index"> & { readonly base: Expression; readonly index: Expression; readonly bracket: Span })
  | (Node<"slicing"> & {
      readonly base: Expression;
      readonly low?: Expression;
      readonly high?: Expression;
      readonly bracket: Span;
    })
  /** A method call's `callee` is a `field`. */
  | (Node<"call"> & { readonly callee: Expression; readonly arguments: Expression[] })
  | (Node<"array"> & { readonly elements: Expression[] })
  | (Node<"repeat"> & { readonly value: Expression; readonly count: Expression })
  | (Node<"struct"> & { readonly name: Name; readonly fields: { name: Name; value: Expression }[] })
  | (Node<"if"> & { readonly arms: { condition: Expression; body: Block }[]; readonly otherwise?: Block })
  /** An arm that is no block is given as a block of one statement. */
  | (Node<"match"> & { readonly subject: Expression; readonly arms: { patterns: Pattern[]; body: Block }[] })
  | Closure
  /** Stands for text whose syntax error is already reported. */
  | Node<"invalid">;

export interface BinaryStep {
  readonly operator: Name;
  readonly operand: Expression;
}

export type Pattern =
  | (Node<"variant"> & { readonly owner?: Name; readonly name: Name; readonly binding?: Name })
  /** A bool, a number, or a number under `-`. */
  | (Node<"literal"> & { readonly value: Expression })
  | Node<"wildcard">;
