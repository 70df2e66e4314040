// One message is one clone, so an object that was in several of its events arrives as one object, and so does
// the memory of small Buffers from Node's pool. The receiver looks for this and not the sender, because a clone
// has no getters or proxies to set off, and because the events can then still travel together.

/** Gives each event that shares an object with an earlier one a copy of its own, as if it had come alone. */
export function separate(events: { args: unknown[] }[]): void {
  if (events.length < 2) return;
  const owners = new Map<object, object>();
  for (const event of events) {
    if (claim(event, owners)) continue;
    try {
      event.args = structuredClone(event.args);
    } catch {
      // What came by a real port can be cloned. A stand-in that hands over the objects themselves promises no copy.
    }
  }
}

/** Marks all that an event reaches as its own. Returns false, and stops, if another has some of it. */
function claim(event: { args: unknown[] }, owners: Map<object, object>): boolean {
  // A list and no recursion, since a payload may be deeper than what is left of the stack.
  const unseen: object[] = [];
  addObjects(unseen, event.args);
  for (let value = unseen.pop(); value !== undefined; value = unseen.pop()) {
    const owner = owners.get(value);
    if (owner === event) continue;
    if (owner !== undefined) return false;
    owners.set(value, event);
    if (Object.getPrototypeOf(value) === Object.prototype) addProperties(unseen, value);
    else addObjects(unseen, partsOf(value));
  }
  return true;
}

function addObjects(list: object[], values: unknown[]): void {
  for (const value of values) if (typeof value === 'object' && value !== null) list.push(value);
}

/** For the commonest payload. On a fresh clone, `Object.values` takes a slow path and makes an array. */
function addProperties(list: object[], object: object): void {
  for (const key in object) {
    const value: unknown = object[key as keyof object];
    if (typeof value === 'object' && value !== null) list.push(value);
  }
}

/** All that a clone keeps of what `value` refers to. It goes by tags, since `value` may be of another realm. */
function partsOf(value: object): unknown[] {
  if (Array.isArray(value)) return Object.values(value);
  if (ArrayBuffer.isView(value)) return [value.buffer];
  switch (Object.prototype.toString.call(value).slice(8, -1)) {
    case 'Map':
      return [...(value as Map<unknown, unknown>).keys(), ...(value as Map<unknown, unknown>).values()];
    case 'Set':
      return [...(value as Set<unknown>)];
    case 'Error':
      return [(value as Error).cause, (value as AggregateError).errors];
    case 'ImageData':
      return [(value as ImageData).data];
    case 'String':
      return [];
    default:
      return Object.values(value);
  }
}
