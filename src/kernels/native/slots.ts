import type { Addon, NativeTask } from './addon.js';

/** Tasks with more coordinates and rates than this, in all, push out the others. */
const MOST_NUMBERS = 2 ** 21;

/**
 * Keeps the latest tasks loaded. The addon's memory is not left to the garbage collector, which
 * would free none of it until a loop that makes many kernels had ended.
 */
export class Slots {
  private readonly tasks: (NativeTask | undefined)[];
  private next = 0;

  constructor(readonly addon: Addon) {
    this.tasks = new Array(addon.slots).fill(undefined);
  }

  /** The slot that has a task. It holds until the next call. */
  of(task: NativeTask): number {
    const slot = this.tasks.indexOf(task);
    return slot < 0 ? this.load(task) : slot;
  }

  private load(task: NativeTask): number {
    const { addon, tasks, next: slot } = this;
    let numbers = numbersIn(task);
    for (let age = 1; age < tasks.length; age++) {
      const older = (slot + tasks.length - age) % tasks.length;
      numbers += numbersIn(tasks[older]);
      if (numbers <= MOST_NUMBERS) continue;
      addon.unload(older);
      tasks[older] = undefined;
    }
    addon.load(slot, task);
    tasks[slot] = task;
    this.next = (slot + 1) % tasks.length;
    return slot;
  }
}

function numbersIn(task: NativeTask | undefined): number {
  return task ? task.points.length + task.rates.length : 0;
}
