const identities = new WeakMap<object, number>();
let nextIdentity = 0;

/** A number that only this object has, for use in keys. It depends on earlier compiles, so it must not reach output. */
export function identityOf(thing: object): number {
  let identity = identities.get(thing);
  if (identity === undefined) identities.set(thing, (identity = nextIdentity++));
  return identity;
}
