// `#native-kernel` in Node.
import { messageOf } from '../../../errors.js';
import { openAddon } from '../addon.js';
import type { NativeHost } from '../host.js';
import { NativeKernel, nativeTask } from '../kernel.js';
import { Slots } from '../slots.js';
import { binaryFile } from './binary.js';

const VARIABLE = 'GEO_ENCODINGS_KERNEL';

let slots: Slots | undefined;
let obstacle = 'this processor has neither AVX2 nor NEON';

function open(): Slots | undefined {
  try {
    const file = binaryFile();
    if (process.getBuiltinModule('node:fs').existsSync(file)) return new Slots(openAddon(file));
    obstacle = 'the native kernel is not built. Run npx geo-encodings kernel --build';
  } catch (error) {
    obstacle = `the native kernel did not load: ${messageOf(error)}`;
  }
  return undefined;
}

export const host: NativeHost = {
  presetChoice: () =>
    process.getBuiltinModule?.('node:worker_threads').getEnvironmentData(VARIABLE) ??
    (process.env[VARIABLE] || undefined),
  passOn: (choice) =>
    process.getBuiltinModule?.('node:worker_threads').setEnvironmentData(VARIABLE, choice),
  widths: () => Object.keys((slots ??= open())?.addon.widths ?? {}),
  obstacle: () => obstacle,
  makeKernel(width, points, measure, decay) {
    const loaded = slots as Slots;
    const task = nativeTask(loaded.addon.widths[width], points, measure, decay);
    return new NativeKernel(loaded, binaryFile(), task);
  },
};
