/**
 * Keeps internals on an object that users hold. Reflection finds nothing in it, so a deep freeze, a reactive
 * store or a logger stops here, and never reaches what all nodes share.
 */
export class Seal<Value> {
  readonly #value: Value;

  constructor(value: Value) {
    this.#value = value;
    // Stores leave a frozen object unwrapped.
    Object.freeze(this);
  }

  /** The fast way in. It fails for a proxy of a seal, and for one that another build made. */
  static peek<Value>(seal: Seal<Value> | undefined): Value | undefined {
    return seal !== undefined && #value in seal ? seal.#value : undefined;
  }

  open(): Value {
    return this.#value;
  }
}

/** What is sealed under `key`. A proxy may wrap all that is read from it, but it passes descriptors on as they are. */
export function unseal<Value>(holder: object, key: symbol): Value {
  let seal: Seal<Value> | undefined;
  for (let at = holder; at !== null && seal === undefined; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, key))
      seal = Object.getOwnPropertyDescriptor(at, key)?.value ?? Reflect.get(holder, key);
  }
  return (seal ?? (Reflect.get(holder, key) as Seal<Value>)).open();
}
