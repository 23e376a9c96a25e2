/** One pass over the typed program that learns how each variable, closure and function is used. */
import { operandsOf } from "../check/operands";
import type * as Typed from "../check/program";
import { components } from "../language/components";
import { holdsArrays, holdsPointers, isAggregate } from "../language/types";
import { branchesOf, isFresh, runsClosures, takesClosures } from "./source";

type Routine = Typed.FunctionSymbol | Typed.Closure;

/** What a routine's body mentions, with all that the closures it uses mention. */
export interface Mentions {
  /** The variables of the blocks around it, and whether it assigns each. */
  readonly captures: Map<Typed.Variable, { isAssigned: boolean }>;
  readonly functions: Set<Typed.FunctionSymbol>;
  usesClosureParameters: boolean;
}

/** Where the walk stands. */
interface Position {
  readonly mentions: Mentions;
  readonly block: Typed.Block;
  /** Inside an operand, so that other operands may be waiting. */
  readonly isInOperand: boolean;
}

export class Usage {
  private readonly mentions = new Map<Routine, Mentions>();
  private readonly declarations = new Map<Typed.Variable, Position>();
  private readonly assigned = new Set<Typed.Variable>();
  private readonly assignedInInnerBlock = new Set<Typed.Variable>();
  /** Locals whose storage may have another name. */
  private readonly shared = new Set<Typed.Variable>();
  private readonly expanded = new Set<Typed.FunctionSymbol>();

  constructor(program: Typed.Program) {
    for (const symbol of program.functions) this.mentionsOf(symbol);
    const candidates = new Set(program.functions.filter(wantsExpansion));
    const successors = (symbol: Typed.FunctionSymbol): Typed.FunctionSymbol[] =>
      [...this.mentionsOf(symbol).functions].filter((callee) => candidates.has(callee));
    for (const { members, isCycle } of components(candidates, successors)) {
      for (const member of members) if (!isCycle || takesClosures(member)) this.expanded.add(member);
    }
  }

  /** Whether calls are replaced by the function's body. */
  isExpanded(symbol: Typed.FunctionSymbol): boolean {
    return symbol.isLibrary || this.expanded.has(symbol);
  }

  isAssigned(variable: Typed.Variable): boolean {
    return this.assigned.has(variable);
  }

  /**
   * How an aggregate local is kept. A `fixed` name is assigned only in its own block, where each assignment can
   * start a new name. An `owner` is the only name of each value it has, so one piece of storage serves for all.
   */
  namingOf(variable: Typed.Variable): "fixed" | "owner" | "pointer" {
    if (!this.assignedInInnerBlock.has(variable)) return "fixed";
    return this.shared.has(variable) || holdsArrays(variable.type) ? "pointer" : "owner";
  }

  mentionsOf(routine: Routine): Mentions {
    let mentions = this.mentions.get(routine);
    if (!mentions) {
      mentions = { captures: new Map(), functions: new Set(), usesClosureParameters: false };
      this.mentions.set(routine, mentions);
      const position = { mentions, block: routine.body, isInOperand: false };
      for (const variable of [...routine.parameters, ...routine.results]) {
        if (variable.kind === "variable") this.declarations.set(variable, position);
      }
      this.walkBlock(routine.body, position);
    }
    return mentions;
  }

  private walkBlock(block: Typed.Block, outer: Position, binding?: Typed.Variable): void {
    const position = { ...outer, block };
    if (binding) {
      this.declarations.set(binding, position);
      this.shared.add(binding);
    }
    for (const statement of block.statements) this.walkStatement(statement, position);
    for (const value of block.values) this.walkOperand(value, position);
  }

  private walkStatement(statement: Typed.Statement, position: Position): void {
    switch (statement.kind) {
      case "assign":
        return this.walkAssignment(statement.targets, statement.values, position);
      case "update":
        this.walkOperand(statement.operand, position);
        return this.walkTarget(statement.target, position);
      case "evaluate":
        return this.walk(statement.value, position);
      case "while":
        this.walkOperand(statement.condition, position);
        this.walkBlock(statement.body, position);
        return statement.step && this.walkBlock(statement.step, position);
      case "forRange":
        this.walkOperand(statement.low, position);
        this.walkOperand(statement.high, position);
        return this.walkBlock(statement.body, position, statement.variable);
      case "forEach":
        this.walkOperand(statement.source, position);
        return this.walkBlock(statement.body, position, statement.variable);
    }
  }

  private walkAssignment(targets: Typed.Target[], values: Typed.Expression[], position: Position): void {
    for (const value of values) this.walkOperand(value, position);
    targets.forEach((target, index) => {
      this.walkTarget(target, position);
      if (target.kind !== "declare" && target.kind !== "variable") return;
      const value = values[values.length === 1 ? 0 : index];
      if (target.variable.role !== "local" || isFresh(value)) return;
      this.shared.add(target.variable);
      this.share(value);
    });
  }

  private walkTarget(target: Typed.Target, position: Position): void {
    if (target.kind === "declare") {
      this.declarations.set(target.variable, position);
    } else if (target.kind === "variable") {
      const { variable } = target;
      const declaration = this.declarations.get(variable);
      this.assigned.add(variable);
      if (declaration?.block !== position.block) this.assignedInInnerBlock.add(variable);
      if (position.isInOperand || declaration?.mentions !== position.mentions) this.shared.add(variable);
      this.mention(variable, true, position);
    } else {
      this.walkOperand(target, position);
    }
  }

  private walkOperand(expression: Typed.Expression, position: Position): void {
    this.walk(expression, position.isInOperand ? position : { ...position, isInOperand: true });
  }

  private walk(expression: Typed.Expression, position: Position): void {
    for (const operand of operandsOf(expression)) this.walkOperand(operand, position);
    if (expression.kind === "variable") {
      this.mention(expression.variable, false, position);
    } else if (expression.kind === "call") {
      this.walkCall(expression, position);
    } else if (expression.kind === "match") {
      for (const { body, binding } of expression.arms) {
        if (binding && isAggregate(binding.variable.type)) this.share(expression.subject);
        this.walkBlock(body, position, binding?.variable);
      }
    } else {
      for (const branch of branchesOf(expression)) this.walkBlock(branch, position);
    }
  }

  private walkCall(call: Typed.Expression & { kind: "call" }, position: Position): void {
    if (call.callee.kind === "function") position.mentions.functions.add(call.callee);
    else this.useClosure(call.callee, position);
    for (const argument of call.arguments) {
      if (argument.kind === "closureArgument") this.useClosure(argument.closure, position);
      // A closure can point a variable of ours at its argument.
      else if (runsClosures(call)) this.share(argument);
    }
  }

  /** A closure is walked at its first use, when all that it captures is declared. */
  private useClosure(closure: Typed.Closure | Typed.ClosureParameter, position: Position): void {
    if (closure.kind === "closureParameter") {
      position.mentions.usesClosureParameters = true;
      return;
    }
    const { captures, functions, usesClosureParameters } = this.mentionsOf(closure);
    for (const [variable, { isAssigned }] of captures) this.mention(variable, isAssigned, position);
    for (const symbol of functions) position.mentions.functions.add(symbol);
    position.mentions.usesClosureParameters ||= usesClosureParameters;
  }

  private mention(variable: Typed.Variable, isAssigned: boolean, { mentions }: Position): void {
    if (this.declarations.get(variable)?.mentions === mentions) return;
    if (isAssigned || !mentions.captures.has(variable)) mentions.captures.set(variable, { isAssigned });
  }

  /** Notes that what the expression names may get another name. */
  private share(expression: Typed.Expression): void {
    if (isFresh(expression)) return;
    if (expression.kind === "variable") this.shared.add(expression.variable);
    else if (expression.kind === "field" || expression.kind === "payload") this.share(expression.base);
    for (const branch of branchesOf(expression)) branch.values.forEach((value) => this.share(value));
  }
}

/** The storage behind an inline function's returned slices belongs to the caller, which expansion gives for free. */
function wantsExpansion(symbol: Typed.FunctionSymbol): boolean {
  const isInline = symbol.inlining === "inline" || symbol.inlining === "always_inline";
  const returnsPointers = symbol.results.some((result) => holdsPointers(result.type));
  return !symbol.isExtern && (takesClosures(symbol) || (isInline && returnsPointers));
}
