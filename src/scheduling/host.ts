/** What only some hosts have. */
interface HostGlobals {
  setImmediate?: (callback: () => void) => unknown;
  MessageChannel?: typeof MessageChannel;
}

/** Node, Bun and Deno give timers and ports a way not to hold the process open. */
interface Handle {
  unref?(): void;
}

const host = globalThis as HostGlobals;
const originalSetTimeout = globalThis.setTimeout;
const originalSetImmediate = host.setImmediate;

/** Whether `setTimeout` has been replaced since loading, as it is by fake timers. */
export function areTimersReplaced(): boolean {
  return globalThis.setTimeout !== originalSetTimeout;
}

/** Asks the host for a task. However often it is asked, one request is outstanding at most. */
export class HostTask {
  private isRequested = false;
  private isWatching = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private channel: MessageChannel | undefined = undefined;
  private setTimeout = originalSetTimeout;
  private setImmediate = originalSetImmediate;

  constructor(
    private readonly run: () => void,
    /** Keeps to the timers that were there at loading, so that fake ones neither see nor hold the task. */
    private readonly isReal = false,
  ) {}

  request(): void {
    if (!this.isReal && this.timersChanged()) {
      // A request made of fake timers dies with them, so forget it and ask again.
      this.setTimeout = globalThis.setTimeout;
      this.setImmediate = host.setImmediate;
      this.isRequested = false;
      this.timer = undefined;
    }
    if (this.isRequested) return;
    this.isRequested = true;
    const { setImmediate, setTimeout } = this;
    if (setImmediate) setImmediate(this.onTask);
    else if (host.MessageChannel) this.postMessage();
    else setTimeout(this.onTask, 0);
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
  }

  private readonly onTask = (): void => {
    this.isRequested = false;
    // A server's timer is left to expire, for it serves every emit until then and costs more than the
    // task. A browser may have delayed its timer, and a fake one would show in the user's test.
    if (this.timer !== undefined && !((this.timer as Handle).unref && this.hasOriginalTimers())) {
      if (!this.timersChanged()) clearTimeout(this.timer);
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
    const timer = originalSetTimeout(() => {
      this.isWatching = false;
      if (!this.isRequested) return;
      if (this.timersChanged()) this.request();
      else this.watchTimers();
    }, 1);
    (timer as Handle).unref?.();
  }

  private timersChanged(): boolean {
    return this.setTimeout !== globalThis.setTimeout || this.setImmediate !== host.setImmediate;
  }

  private hasOriginalTimers(): boolean {
    return this.setTimeout === originalSetTimeout && this.setImmediate === originalSetImmediate;
  }
}
