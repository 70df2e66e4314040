// The functions that make an operator or a handler, each marked so that wiring refuses it if it was not called.
// They are marked here, since a mark beside the function would keep it in every bundle.
// The build copies each function's comment to its declaration here.

import { factory, intercept as makeIntercept } from './core/index';
import { callback as makeCallback } from './flow/callback';
import { writeTo as makeWriteTo } from './flow/write-to';
import { backoff as makeBackoff } from './operators/backoff';
import { batch as makeBatch } from './operators/batch';
import { compose as makeCompose } from './operators/compose';
import { debounce as makeDebounce } from './operators/debounce';
import { delay as makeDelay } from './operators/delay';
import { distinct as makeDistinct } from './operators/distinct';
import { filter as makeFilter } from './operators/filter';
import { latest as makeLatest } from './operators/latest';
import { limit as makeLimit } from './operators/limit';
import { map as makeMap } from './operators/map';
import { match as makeMatch } from './operators/match';
import { rate as makeRate } from './operators/rate';
import { retry as makeRetry } from './operators/retry';
import { take as makeTake } from './operators/take';
import { tap as makeTap } from './operators/tap';
import { throttle as makeThrottle } from './operators/throttle';
import { timeout as makeTimeout } from './operators/timeout';
import { validate as makeValidate } from './operators/validate';
import { withSignal as makeWithSignal } from './operators/with-signal';

/** Clashes with the same key of `Middleware`, so that the checker too refuses one that was not called. */
type Uncalled = { readonly '~in'?: 'This makes a middleware or a handler. Call it.' };

export const backoff: typeof makeBackoff & Uncalled = /* @__PURE__ */ factory('backoff', makeBackoff);
export const batch: typeof makeBatch & Uncalled = /* @__PURE__ */ factory('batch', makeBatch);
export const callback: typeof makeCallback & Uncalled = /* @__PURE__ */ factory('callback', makeCallback);
export const compose: typeof makeCompose & Uncalled = /* @__PURE__ */ factory('compose', makeCompose);
export const debounce: typeof makeDebounce & Uncalled = /* @__PURE__ */ factory('debounce', makeDebounce);
export const delay: typeof makeDelay & Uncalled = /* @__PURE__ */ factory('delay', makeDelay);
export const distinct: typeof makeDistinct & Uncalled = /* @__PURE__ */ factory('distinct', makeDistinct);
export const filter: typeof makeFilter & Uncalled = /* @__PURE__ */ factory('filter', makeFilter);
export const intercept: typeof makeIntercept & Uncalled = /* @__PURE__ */ factory('intercept', makeIntercept);
export const latest: typeof makeLatest & Uncalled = /* @__PURE__ */ factory('latest', makeLatest);
export const limit: typeof makeLimit & Uncalled = /* @__PURE__ */ factory('limit', makeLimit);
export const map: typeof makeMap & Uncalled = /* @__PURE__ */ factory('map', makeMap);
export const match: typeof makeMatch & Uncalled = /* @__PURE__ */ factory('match', makeMatch);
export const rate: typeof makeRate & Uncalled = /* @__PURE__ */ factory('rate', makeRate);
export const retry: typeof makeRetry & Uncalled = /* @__PURE__ */ factory('retry', makeRetry);
export const take: typeof makeTake & Uncalled = /* @__PURE__ */ factory('take', makeTake);
export const tap: typeof makeTap & Uncalled = /* @__PURE__ */ factory('tap', makeTap);
export const throttle: typeof makeThrottle & Uncalled = /* @__PURE__ */ factory('throttle', makeThrottle);
export const timeout: typeof makeTimeout & Uncalled = /* @__PURE__ */ factory('timeout', makeTimeout);
export const validate: typeof makeValidate & Uncalled = /* @__PURE__ */ factory('validate', makeValidate);
export const withSignal: typeof makeWithSignal & Uncalled = /* @__PURE__ */ factory(
  'withSignal',
  makeWithSignal,
);
export const writeTo: typeof makeWriteTo & Uncalled = /* @__PURE__ */ factory('writeTo', makeWriteTo);
