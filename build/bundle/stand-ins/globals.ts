// The globals of Node that the readers and their libraries use.
export { Buffer } from 'buffer';

/** Not a timer, which a hidden tab would hold back for a second each time. */
export function setImmediate(task: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    task();
  };
  port2.postMessage(null);
}
