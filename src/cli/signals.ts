import os from 'node:os';

/**
 * Ends the process on a signal, once the listeners for `exit` have removed its temporary files. It
 * dies of that signal, as a shell expects. Process 1 of a container cannot, so it exits with the
 * code that a shell would report.
 */
export function stopOnSignals(onStop: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      onStop();
      process.once('exit', () => process.kill(process.pid, signal));
      process.exit(128 + os.constants.signals[signal]);
    });
  }
}
