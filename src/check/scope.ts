/** The names that a block declares. */
import type { Name } from "../cst/syntax";
import type { Label } from "../diagnostics/diagnostic";
import type { Type } from "../language/types";
import type { Checker } from "./checker";
import type { Closure, ClosureParameter, FunctionSymbol, Variable } from "./program";

export type Local = Variable | Closure | ClosureParameter;

/** A named closure's body waits for its first use, so that it sees the variables assigned until then. */
export interface NamedClosure {
  /** Unset once it has been called. */
  checkBody?: () => void;
  isBeingChecked: boolean;
}

/** Shared by all the scopes of one function. */
export interface FunctionState {
  readonly symbol?: FunctionSymbol;
  /** The last local of each name whose block has ended. */
  readonly expired: Map<string, Local>;
  /** The names already reported as unknown, with the remarks on each report. */
  readonly missing: Map<string, Label[]>;
  readonly closures: Map<Closure, NamedClosure>;
  /** It is already reported that its closures nest too deeply. */
  isTooDeep?: boolean;
}

export interface Loop {
  hasBreak: boolean;
}

/** What `break` would leave: a loop, or nothing because a closure's edge comes first. */
export type Enclosure = Loop | "closure" | undefined;

export class Scope {
  readonly locals = new Map<string, Local>();

  private constructor(
    readonly checker: Checker,
    readonly state: FunctionState,
    readonly parent?: Scope,
    readonly enclosure?: Enclosure,
  ) {}

  /** The outermost scope of a function or, without one, of a constant. */
  static outermost(checker: Checker, symbol?: FunctionSymbol): Scope {
    const state = { symbol, expired: new Map(), missing: new Map(), closures: new Map() };
    return new Scope(checker, state);
  }

  inner(enclosure: Enclosure = this.enclosure): Scope {
    return new Scope(this.checker, this.state, this, enclosure);
  }

  find(name: string): Local | undefined {
    return this.locals.get(name) ?? this.parent?.find(name);
  }

  /** Everything in scope, innermost first. */
  visible(): Local[] {
    return [...this.locals.values()].concat(this.parent?.visible() ?? []);
  }

  add(local: Local): void {
    const { name, span } = local;
    this.locals.set(name, local);
    this.checker.found(span, local);
    const remarks = this.state.missing.get(name);
    if (remarks?.length === 0) remarks.push({ span, message: "it is declared here, which is too late" });
  }

  declare(name: Name, type: Type): Variable {
    const variable: Variable = { kind: "variable", name: name.text, type, role: "local", span: name.span };
    this.add(variable);
    return variable;
  }

  /** Ends the block: checks the closures that nothing used, and frees its names. */
  close(): void {
    for (const local of this.locals.values()) {
      if (local.kind === "closure") this.state.closures.get(local)?.checkBody?.();
    }
    for (const local of this.locals.values()) this.state.expired.set(local.name, local);
  }
}
