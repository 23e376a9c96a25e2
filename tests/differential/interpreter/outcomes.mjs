/** The ways in which a run ends early. They are thrown often, so they carry no stack trace. */

export class Panic {
  /** `shown` lists the numbers that the panic's message must mention. */
  constructor(span, shown = []) {
    this.span = span;
    this.shown = shown;
  }
}

/** The language allows more than one result from here on. */
export class Unspecified {
  constructor(reason) {
    this.reason = reason;
  }
}

export class OutOfFuel {}

/** A `break`, `continue` or `return`. */
export class Jump {
  constructor(kind) {
    this.kind = kind;
  }
}
