// Chooses between the native kernel and WebAssembly.
import { host } from '#native-kernel';
import { OptionError, show } from '../errors.js';
import { DistanceKernel } from './cpu/distance.js';
import { Plan } from './cpu/plan.js';
import { ProximityKernel } from './cpu/proximity.js';
import type { Decay } from './decay.js';
import type { Kernel } from './kernel.js';
import type { Measure } from './signatures.js';
import { SphereKernel } from './sphere/kernel.js';

/** WebAssembly, or the native kernel with the vectors of one kind of processor. */
export type KernelName = 'wasm' | 'avx512' | 'avx2' | 'neon';
/** `auto` is the fastest that there is. `native` is the same, but refuses to be WebAssembly. */
export type KernelChoice = KernelName | 'native' | 'auto';

const CHOICES: readonly unknown[] = ['auto', 'native', 'wasm', 'avx512', 'avx2', 'neon'];

let active: KernelName | undefined;

/** The kernel that computes MPP on the CPU. */
export function activeKernel(): KernelName {
  return (active ??= resolve(host.presetChoice() ?? 'auto', 'GEO_ENCODINGS_KERNEL'));
}

/** The kernels that can run here, fastest first. */
export function availableKernels(): KernelName[] {
  return [...(host.widths() as KernelName[]), 'wasm'];
}

/**
 * Sets the kernel for every later batch, of old encoders and layers too, and for worker threads that
 * start later. It takes the place of the environment variable `GEO_ENCODINGS_KERNEL`.
 */
export function useKernel(choice: KernelChoice): KernelName {
  active = resolve(choice, 'The kernel');
  host.passOn(active);
  return active;
}

function resolve(choice: unknown, subject: string): KernelName {
  if (choice === 'wasm') return choice;
  if (!CHOICES.includes(choice)) {
    const message = `${subject} must be one of ${CHOICES.join(', ')}, got ${show(choice)}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  const names = availableKernels();
  if (choice === 'auto' || (choice === 'native' && names.length > 1)) return names[0];
  if (names.includes(choice as KernelName)) return choice as KernelName;
  const reason = names.length > 1 ? `this processor has only ${names.join(', ')}` : host.obstacle();
  throw new OptionError('INVALID_ARGUMENT', `${subject} cannot be ${choice}: ${reason}`);
}

/**
 * Makes the active kernel, which gives MPP values or, with no decay, distances. `points` are x, y, …
 * or, with no measure, unit vectors on the sphere.
 */
export function makeKernel(
  points: Float32Array,
  measure: Measure | null,
  decay: Decay | null,
): Kernel {
  const name = activeKernel();
  if (name !== 'wasm') return host.makeKernel(name, points, measure, decay);
  if (!measure) return new SphereKernel(points, decay);
  const plan = new Plan(points);
  return decay ? new ProximityKernel(plan, measure, decay) : new DistanceKernel(plan, measure);
}
