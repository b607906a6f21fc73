import fs from 'node:fs/promises';
import path from 'node:path';
import { coreEncoderOf } from '../encoders/core/config.js';
import type { EncoderConfig } from '../encoders/core/config.js';
import { FileError, OptionError, LimitError, messageOf, show } from '../errors.js';
import { ByteReader } from '../io/fs/bytes.js';
import { DiskFile, readFailure } from '../io/fs/file.js';
import { MAX_RECORD } from '../io/rows/batch.js';
import { Text } from '../io/text/text.js';
import { CONFIG_KEY } from '../io/output/format.js';
import { SIDECARS } from '../io/output/output-files.js';

/**
 * The config in a config file, beside or inside an earlier output, or in a saved model, with what
 * that has learned. `layerName` chooses among a model's layers.
 */
export async function loadConfig(file: string, layerName: string | null): Promise<EncoderConfig> {
  try {
    const found = await findConfig(file);
    const json = JSON.parse(await readText(found));
    return json?.modelTopology
      ? await configOfModel(found, layerName)
      : coreEncoderOf(json).toJSON();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).syscall) throw readFailure(file, cause);
    if (!(
      cause instanceof SyntaxError ||
      cause instanceof OptionError ||
      cause instanceof LimitError
    ))
      throw cause;
    const reason = `expected an encoder's config, an earlier output or a saved model. ${messageOf(cause)}`;
    throw new FileError('INVALID_FILE', file, reason, '', { cause });
  }
}

/** The file that `loadConfig` reads. */
export async function findConfig(file: string): Promise<string> {
  const stats = await fs.stat(file).catch(() => null);
  if (stats?.isDirectory()) return path.join(file, 'model.json');
  return (await fs.stat(file + SIDECARS.encoder).catch(() => null))
    ? file + SIDECARS.encoder
    : file;
}

async function readText(file: string): Promise<string> {
  const handle = await fs.open(file);
  try {
    const bytes = new ByteReader(handle.createReadStream({ autoClose: false }));
    if ((await bytes.peek(4)).toString() === 'PAR1') {
      const { readParquetValue } = await import('../io/formats/parquet/read.js');
      const parquet = new DiskFile(handle, file, (await handle.stat()).size);
      const config = await readParquetValue(parquet, CONFIG_KEY).catch(() => undefined);
      if (config === undefined) throw new SyntaxError('This Parquet file holds no config');
      return config;
    }
    let text = '';
    for await (const chunk of await Text.open(bytes, null)) {
      text += chunk;
      if (!/^\s*\{/.test(text.slice(0, 1000)) || text.length > MAX_RECORD) {
        throw new SyntaxError(
          `It is not JSON, and there is no ${path.basename(file)}${SIDECARS.encoder} beside it`,
        );
      }
    }
    return text;
  } finally {
    await handle.close();
  }
}

async function configOfModel(file: string, layerName: string | null): Promise<EncoderConfig> {
  const { loadModel } = await import('../io/formats/model/load.js');
  const { GeometryLayer } = await import('../tfjs/layers/layer.js');
  const model = await loadModel(file);
  try {
    type Layer = (typeof model.layers)[number];
    const within = (layer: Layer): Layer[] => {
      const { layers, layer: wrapped } = layer as Layer & { layers?: Layer[]; layer?: Layer };
      return layers?.flatMap(within) ?? (wrapped ? within(wrapped) : [layer]);
    };
    const all = [...new Set(within(model))].filter((layer) => layer instanceof GeometryLayer);
    const chosen = all.filter((layer) => layerName === null || layer.name === layerName);
    const configs = new Set(chosen.map((layer) => JSON.stringify(layer.toEncoder())));
    if (configs.size === 1) return JSON.parse([...configs][0]);
    if (all.length === 0)
      throw new FileError('INVALID_FILE', file, 'the model has no MPP or DIV layer');
    const problem =
      chosen.length === 0
        ? `it has no such layer as ${show(layerName)}`
        : 'its layers encode differently';
    const names = all.map((layer) => show(layer.name)).join(', ');
    throw new FileError(
      'AMBIGUOUS_FILE',
      file,
      `${problem}. Choose with --encoder-layer from ${names}`,
    );
  } finally {
    model.dispose();
  }
}
