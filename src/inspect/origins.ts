import { place } from '../base/checks';
import { type Delivery, type FailureInfo, type NodeState, type Origins, realm } from '../core/index';
import { refreshTracer } from './observers';

/** The most frames that lie between a program's call and the capture of its stack. */
const OWN_FRAMES = 12;

/** The frame of a function by which programs emit, as V8, Firefox and Safari write it. */
const ENTRY = /^\s*(at )?(\S+\.)?(emit|emitSync|send|feed|series|parallel|waterfall|bail|invoke)[ @]/;

/**
 * Until the function that it returns is called, a failure's `info.origin` is the stack of the call that emitted
 * its event, and an uncaught failure is preceded by that. It makes every `emit` much slower.
 *
 * @example
 * const stop = recordOrigins();
 * node.on('error', (error, { origin }) => console.error(error, '\nemitted\n', origin));
 */
export function recordOrigins(): () => void {
  realm.origins ??= new Recorder();
  const recorder = realm.origins as Recorder;
  let isStopped = false;
  recorder.users++;
  refreshTracer();
  return () => {
    if (isStopped) return;
    isStopped = true;
    if (--recorder.users === 0) realm.origins = undefined;
    refreshTracer();
  };
}

/** An origin is an Error, since a host writes a stack out only when it is read. */
class Recorder implements Origins {
  users = 0;
  private readonly origins = new WeakMap<Delivery, object>();
  private lent: object | undefined = undefined;

  capture(): object {
    const { lent } = this;
    this.lent = undefined;
    if (lent !== undefined) return lent;
    const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
    if (typeof limit === 'number') Reflect.set(Error, 'stackTraceLimit', limit + OWN_FRAMES);
    const origin = new Error();
    if (typeof limit === 'number') Reflect.set(Error, 'stackTraceLimit', limit);
    return origin;
  }

  record(delivery: Delivery): void {
    this.origins.set(delivery, this.capture());
  }

  of(delivery: Delivery): object | undefined {
    return this.origins.get(delivery);
  }

  lend<Result>(origin: object | undefined, emit: () => Result): Result {
    this.lent = origin;
    try {
      return emit();
    } finally {
      this.lent = undefined;
    }
  }

  describe(delivery: Delivery | undefined): { origin?: string } {
    const origin = delivery && this.of(delivery);
    return origin === undefined ? {} : { origin: stackOf(origin) };
  }

  announce(state: NodeState, { event, origin }: Pick<FailureInfo, 'event' | 'origin'>): void {
    const emitted = origin === undefined ? '.' : `. It was emitted ${origin.trimStart()}`;
    console.error('%s', `${place(state, event)} has an uncaught failure${emitted}`);
  }
}

/** The frames of an origin, from the program's own call on. Where a minifier has renamed ours, they stay. */
export function stackOf(origin: object): string {
  const frames = String((origin as Error).stack).split('\n');
  if (/^Error:? ?$/.test(frames[0])) frames.shift();
  const entry = frames.slice(0, OWN_FRAMES).findIndex((frame) => ENTRY.test(frame));
  return frames.slice(entry + 1).join('\n');
}
