import { activeKernel } from '../kernels/choice.js';
import { buildAddon } from '../kernels/native/node/compile.js';
import { host } from '../kernels/native/node/host.js';
import { GENERAL_FLAGS } from './command.js';
import type { Command } from './command.js';
import { usageError } from './flags.js';

export const kernel: Command = {
  usage: 'geo-encodings kernel [--build]',
  about:
    'Prints the kernel that computes MPP: avx512, avx2 or neon, which are native, or wasm.\n' +
    'Set GEO_ENCODINGS_KERNEL to one of these to choose it for any command.',
  sections: {
    Options: {
      build: { help: 'first build the native kernel, with c++ or the compiler that CXX names' },
      ...GENERAL_FLAGS,
    },
  },
  examples: '  geo-encodings kernel --build',
  async run(flags, terminal) {
    if (flags.operands.length > 0) throw usageError('kernel takes no files or names');
    if (flags.has('build')) buildAddon();
    process.stdout.write(`${activeKernel()}\n`);
    if (host.widths().length === 0) terminal.say(`WebAssembly runs, since ${host.obstacle()}`);
  },
};
