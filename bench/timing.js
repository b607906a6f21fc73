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

export async function timeOne(task) {
  return (await timeEach([task], 21, 10))[0];
}
