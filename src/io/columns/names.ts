/** The name itself if it is free, or else the first of `name_2`, `name_3` and so on. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}_${count}`;
  return free;
}

/** SQL tells no `A` from `a`, but does tell `Ä` from `ä`. */
export function sqlCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
