import { host, IS_EDGE_RUNTIME, realGlobals, timersMark } from './globals';

/** Node, Bun and Deno give timers and ports a way not to hold the process open. */
export interface Handle {
  unref?(): void;
  ref?(): void;
}

/** Asks the host for a task. However often it is asked, one request is outstanding at most. */
export class HostTask {
  private isRequested = false;
  private isWatching = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private channel: MessageChannel | undefined = undefined;
  private setTimeout = realGlobals().setTimeout;
  private setImmediate = realGlobals().setImmediate;
  private mark: unknown = undefined;

  constructor(
    private readonly run: () => void,
    /** Keeps to the real timers, so that fake ones neither see nor hold the task. */
    private readonly isReal = false,
  ) {}

  request(): void {
    const { setImmediate, setTimeout } = this.isReal ? realGlobals() : host;
    const mayBeLost = (!this.isReal || IS_EDGE_RUNTIME) && this.mark !== timersMark();
    if (mayBeLost || setTimeout !== this.setTimeout || setImmediate !== this.setImmediate) {
      this.setTimeout = setTimeout;
      this.setImmediate = setImmediate;
      this.isRequested = false;
      this.timer = undefined;
    }
    if (this.isRequested) return;
    this.isRequested = true;
    if (setImmediate) setImmediate(this.onTask);
    else if (typeof MessageChannel !== 'undefined' && !IS_EDGE_RUNTIME) this.postMessage();
    else setTimeout(this.onTask, 0);
    this.mark = timersMark();
    if (!this.hasOriginalTimers()) this.watchTimers();
  }

  /**
   * Also sets a timer, and runs on whichever comes first. Hosts do not order timers against other tasks,
   * so nothing else can promise to run before the caller's next `setTimeout(fn, 0)`.
   */
  requestAheadOfTimers(): void {
    this.request();
    if (this.timer !== undefined) return;
    this.timer = setTimeout(this.onTimer, 0);
    (this.timer as Handle).unref?.();
    this.mark = timersMark();
  }

  private readonly onTask = (): void => {
    this.isRequested = false;
    // A server's timer is left to expire, for it serves every emit until then and costs more than the
    // task. A browser may have delayed its timer, and a fake one would show in the user's test.
    if (this.timer !== undefined && !((this.timer as Handle).unref && this.hasOriginalTimers())) {
      if (!this.timersChanged() && !IS_EDGE_RUNTIME) clearTimeout(this.timer);
      this.timer = undefined;
    }
    this.run();
  };

  private readonly onTimer = (): void => {
    this.timer = undefined;
    this.run();
  };

  /** Unlike nested timers, messages are not held back 4 ms by browsers. */
  private postMessage(): void {
    if (this.channel === undefined) {
      this.channel = new MessageChannel();
      const port = this.channel.port1;
      port.onmessage = () => {
        // On a server an open port holds the process, and a busy one starves timers.
        if ((port as Handle).unref) {
          port.close();
          this.channel = undefined;
        }
        this.onTask();
      };
    }
    this.channel.port2.postMessage(0);
  }

  /** Nothing signals that fake timers were taken away, so look, on a real timer, while a task is owed. */
  private watchTimers(): void {
    if (this.isWatching) return;
    this.isWatching = true;
    const { setTimeout } = realGlobals();
    const timer = setTimeout(() => {
      this.isWatching = false;
      if (!this.isRequested) return;
      if (this.timersChanged()) this.request();
      else this.watchTimers();
    }, 1);
    (timer as Handle).unref?.();
  }

  private timersChanged(): boolean {
    return this.setTimeout !== host.setTimeout || this.setImmediate !== host.setImmediate;
  }

  private hasOriginalTimers(): boolean {
    const { setTimeout, setImmediate } = realGlobals();
    return this.setTimeout === setTimeout && this.setImmediate === setImmediate;
  }
}
