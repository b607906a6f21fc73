// What readable-stream uses of `process`. Its own stand-in waits for a timer at every step.
export function nextTick(task: (...args: unknown[]) => void, ...args: unknown[]): void {
  queueMicrotask(() => task(...args));
}
