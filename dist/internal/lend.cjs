/*! Tickwire 1.1.0 | MIT License */
'use strict';

// A subpath must not bundle a copy of the core, and the main entry exports only what is public. So a public
// function carries the internals that a subpath needs, and they are shaken out of a bundle with it.
const TOOLS = /* @__PURE__ */ Symbol.for('tickwire.2.tools');
function borrow(carrier) {
    return carrier[TOOLS];
}

exports.borrow = borrow;
