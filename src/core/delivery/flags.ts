// What can be true of a Delivery. They share one field, since millions of events may be waiting.

/** Someone acts on the outcome, so a `next` that comes late must not deliver. */
export const IS_AWAITED = 1;
/** Some watcher wants the outcome of each edge, which only a Chain keeps. */
export const IS_FOLLOWED = 2;
/** Its `emitSync` is on the stack, and takes the first failure. */
export const IS_SYNC = 4;
/** That failure has come, so no further edge starts. */
export const HAS_THROWN = 8;
/** It has failures that are yet to be reported. */
export const HAS_FAILURES = 16;
/** It has taken a place in its node, so its end may let a waiting sender in. */
export const WAS_COUNTED = 32;
/** It may be in an async context other than the blank context, which a hold must then keep. */
export const HAS_CONTEXT = 64;
/** It started inside a call, as by `emitSync`, `series` or a failure's report, and not from the queue. */
export const IS_DIRECT = 128;
/** An operator wants to hear of its drops. */
export const MINDS_DROPS = 256;
/** Some frame of it may abandon what is beneath. */
export const MAY_ABANDON = 512;
/** One has. */
export const HAS_ABANDONED = 1024;
/** It has come through the node's own middleware to the edges. */
export const HAS_VISITED = 2048;
/** It had not at first, and a watcher wants to know when it does. */
export const IS_KEPT_BACK = 4096;
