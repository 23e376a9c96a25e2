/** Seeded choices. */
export class Random {
  #state;
  #tastes = new Map();

  constructor(seed) {
    this.#state = Math.imul(seed, 0x2545f491) ^ 0x6a09e667;
  }

  /** From 0 up to 1: a counter put through an integer hash. */
  next() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x7feb352d);
    bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.next() < probability;
  }

  /** Both ends are included. */
  between(low, high) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  several(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }

  /**
   * Tries `{ name: [weight, make] }` in a weighted order until one makes something.
   * Each seed favours some names and neglects others, so rare features meet each other often in a few programs.
   */
  choose(options) {
    const open = Object.entries(options)
      .filter(([name, [weight]]) => weight > 0 && this.#tasteFor(name) > 0)
      .map(([name, [weight, make]]) => ({ weight: weight * this.#tasteFor(name), make }));
    while (open.length > 0) {
      let ticket = this.next() * open.reduce((sum, { weight }) => sum + weight, 0);
      const index = open.findIndex(({ weight }) => (ticket -= weight) < 0);
      const made = open.splice(index, 1)[0].make();
      if (made) return made;
    }
    return undefined;
  }

  /** Fixes the factors on the weights of some names. */
  favour(tastes) {
    for (const [name, factor] of Object.entries(tastes)) this.#tastes.set(name, factor);
  }

  #tasteFor(name) {
    if (!this.#tastes.has(name)) this.#tastes.set(name, this.pick([0.2, 1, 1, 1, 3]));
    return this.#tastes.get(name);
  }
}
