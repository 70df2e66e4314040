import { realm } from '../core/index';

/** Call it when `trace` or `recordOrigins` has come or gone. An `emit` checks one field for both. */
export function refreshTracer(): void {
  const { traces, origins } = realm;
  if (origins === undefined) realm.tracer = traces;
  else {
    realm.tracer = (delivery) => {
      origins.record(delivery);
      traces?.(delivery);
    };
  }
}
