function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median time in ms of each task, warm. Tasks take turns, so that drift hits all alike. */
export async function timeEach(tasks, rounds = 15, warmUps = 5) {
  const times = tasks.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [i, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      if (round >= 0) times[i].push(performance.now() - start);
    }
  }
  return times.map(median);
}

/**
 * The least time in ms of each task, over rounds that last about `seconds` in all. CPU time is taken
 * if it is less, since a wait for a core says nothing of the task.
 */
export async function bestOfEach(tasks, seconds = 1.5) {
  const best = tasks.map(() => Infinity);
  const end = performance.now() + 1000 * seconds;
  for (let round = 0; round < 8 || performance.now() < end; round++) {
    for (const [i, task] of tasks.entries()) {
      const [start, usage] = [performance.now(), process.cpuUsage()];
      await task();
      const { user, system } = process.cpuUsage(usage);
      best[i] = Math.min(best[i], performance.now() - start, (user + system) / 1000 || Infinity);
    }
  }
  return best;
}
