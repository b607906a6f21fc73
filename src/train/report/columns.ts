import { counted } from '../../words.js';
import type { Findings } from '../result.js';
import { markup, table } from './html.js';
import type { Html } from './html.js';
import { shortened } from './text.js';

/** The label, the geometry and the other inputs, as they were read. */
export function drawColumns({ label, classes, columns, choice }: Findings): Html {
  const kind = classes ? counted(classes.length, 'class', 'classes') : 'a number';
  const rows = [
    [shortened(label), `the label: ${kind}`],
    [
      markup`<em>geometry</em>`,
      choice.lonLat ? 'degrees of longitude and latitude' : 'planar coordinates',
    ],
    ...columns.map(({ name, description }) => [shortened(name), description]),
  ];
  return markup`<h2>Columns</h2>${table(['column', 'read as'], rows, { words: 2 })}`;
}
