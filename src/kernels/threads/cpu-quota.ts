// A container is given a share of the machine's time through Linux's control groups, and still sees
// every core. Node 20 does not count that share.

/** Gives a file's text, or `''` if it cannot be read. */
type ReadText = (path: string) => string;

let quota: number | undefined;

/** The cores' worth of time that this process may use, rounded up. Infinity if there is no limit. */
export function cpuQuota(): number {
  const fs =
    globalThis.process?.platform === 'linux' && globalThis.process.getBuiltinModule?.('node:fs');
  if (!fs) return Infinity;
  return (quota ??= quotaIn((path) => {
    try {
      return fs.readFileSync(path, 'utf8');
    } catch {
      return '';
    }
  }));
}

/** The least quota of the process's group and of those around it, in either version of cgroups. */
export function quotaIn(read: ReadText): number {
  const groups = read('/proc/self/cgroup');
  let least = Infinity;
  for (const line of read('/proc/self/mountinfo').split('\n')) {
    const [, root, mount, type, options] =
      /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/.exec(line) ?? [];
    const isFirstVersion = type === 'cgroup';
    if (!type || (isFirstVersion && !options.split(',').includes('cpu'))) continue;
    const entry = isFirstVersion ? /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m : /^0::(.*)$/m;
    for (const folder of foldersOf(
      entry.exec(groups)?.[1] ?? '',
      unescaped(root),
      unescaped(mount),
    )) {
      const [time, period] = isFirstVersion
        ? ['quota', 'period'].map((name) => read(`${folder}/cpu.cfs_${name}_us`))
        : read(`${folder}/cpu.max`).split(' ');
      // No limit is written as -1, or as "max".
      const cores = Number(time) / Number(period);
      if (cores > 0) least = Math.min(least, Math.ceil(cores));
    }
  }
  return least;
}

/** From the mount down to the group. A container's mount often starts at its own group, `root`. */
function foldersOf(group: string, root: string, mount: string): string[] {
  const prefix = root.replace(/\/?$/, '/');
  const names = group.startsWith(prefix) ? group.slice(prefix.length).split('/') : [];
  return [mount, ...names.map((_, i) => [mount, ...names.slice(0, i + 1)].join('/'))];
}

/** The list of mounts writes spaces and backslashes in octal. */
function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(parseInt(code, 8)));
}
