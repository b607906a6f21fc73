// Part of `npm run lint`. Refuses circles of imports in `src`, or in the folder that is named.
// dependency-cruiser's own rule for folders misses a circle that enters by a subfolder.
import { cruise } from 'dependency-cruiser';

/** For each file or folder, the others that it imports, each with one import that shows it. */
type Graph = Map<string, Map<string, string>>;

function link(graph: Graph, from: string, to: string, example: string): void {
  graph.set(from, (graph.get(from) ?? new Map()).set(to, example));
}

/** The folders side by side that hold two files, or null if one file lies at the fork. */
function foldersApart(from: string, to: string): [string, string] | null {
  const [a, b] = [from, to].map((file) => file.split('/').slice(0, -1));
  const fork = a.findIndex((name, i) => name !== b[i]);
  if (fork < 0 || fork >= b.length) return null;
  return [a.slice(0, fork + 1).join('/'), b.slice(0, fork + 1).join('/')];
}

/** At least one circle of each knot, as its imports. */
function circlesIn(graph: Graph): string[][] {
  const circles: string[][] = [];
  const done = new Set<string>();
  const visit = (node: string, path: string[], imports: string[]): void => {
    if (path.includes(node)) circles.push(imports.slice(path.indexOf(node)));
    if (path.includes(node) || done.has(node)) return;
    for (const [next, example] of graph.get(node) ?? [])
      visit(next, [...path, node], [...imports, example]);
    done.add(node);
  };
  for (const node of graph.keys()) visit(node, [], []);
  return circles;
}

const { output } = await cruise(['.'], {
  baseDir: process.argv[2] ?? 'src',
  // Keeps the imports of types.
  tsPreCompilationDeps: true,
  includeOnly: '^(?!\\.\\./|node_modules/)',
  skipAnalysisNotInRules: true,
});
if (typeof output === 'string' || output.modules.length === 0)
  throw new Error('No source was read');

const graphs: Record<string, Graph> = { files: new Map(), folders: new Map() };
for (const { source, dependencies } of output.modules) {
  for (const { resolved } of dependencies.filter((each) =>
    each.dependencyTypes.includes('local'),
  )) {
    const example = `${source} imports ${resolved}`;
    link(graphs.files, source, resolved, example);
    const folders = foldersApart(source, resolved);
    if (folders) link(graphs.folders, ...folders, example);
  }
}
for (const [kind, graph] of Object.entries(graphs)) {
  for (const circle of circlesIn(graph)) {
    console.error(`A circle of ${kind}:\n  ${circle.join('\n  ')}`);
    process.exitCode = 1;
  }
}
