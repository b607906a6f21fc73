// `#native-kernel` where there is no Node. In Node it is `node/host.ts`.
import type { Decay } from '../decay.js';
import type { Kernel } from '../kernel.js';
import type { Measure } from '../signatures.js';

export interface NativeHost {
  /** The choice of the thread that started this one, or else of the environment. */
  presetChoice(): unknown;
  /** Makes a choice the preset of the threads that this one starts. */
  passOn(choice: string): void;
  /** The names of the vectors that the addon can use, widest first. */
  widths(): string[];
  /** Why there are none. */
  obstacle(): string;
  makeKernel(
    width: string,
    points: Float32Array,
    measure: Measure | null,
    decay: Decay | null,
  ): Kernel;
}

const OBSTACLE = 'the native kernel needs Node';

export const host: NativeHost = {
  presetChoice: () => undefined,
  passOn: () => {},
  widths: () => [],
  obstacle: () => OBSTACLE,
  makeKernel: () => {
    throw new Error(OBSTACLE);
  },
};
