/** Gives a function the name that errors, traces and pictures show, which no minifier can then change. */
export function named<Named extends (...args: any[]) => unknown>(name: string, fn: Named): Named {
  return Object.defineProperty(fn, 'name', { value: name });
}
