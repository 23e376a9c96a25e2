import { copy, isAggregate, live, overwrite } from "./values.mjs";

/** A variable. Assigning to a local points it elsewhere; assigning to a parameter or result copies. */
export class Variable {
  constructor(isLocal, value) {
    this.isLocal = isLocal;
    this.value = value;
  }

  load() {
    return live(this.value);
  }

  store(value) {
    if (this.isLocal || !isAggregate(value)) this.value = value;
    else if (this.value) overwrite(this.value, copy(value));
    else this.value = copy(value);
  }
}

/** The variables of one run of a block. A closure is a variable that holds a JavaScript function. */
export class Scope {
  #variables = new Map();

  constructor(machine, parent) {
    this.machine = machine;
    this.parent = parent;
  }

  inner() {
    return new Scope(this.machine, this);
  }

  find(name) {
    return this.#variables.get(name) ?? this.parent?.find(name);
  }

  declare(name, value, isLocal = true) {
    const variable = new Variable(isLocal, value);
    this.#variables.set(name, variable);
    return variable;
  }
}
