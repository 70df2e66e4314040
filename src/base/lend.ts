// A subpath must not bundle a copy of the core, and the main entry exports only what is public. So a public
// function carries the internals that a subpath needs, and they are shaken out of a bundle with it.

const TOOLS: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.tools');

export function lend<Carrier extends object>(name: string, carrier: Carrier, tools: object): Carrier {
  return Object.defineProperties(carrier, { name: { value: name }, [TOOLS]: { value: tools } });
}

export function borrow<Tools>(carrier: object): Tools {
  return (carrier as { [TOOLS]: Tools })[TOOLS];
}
