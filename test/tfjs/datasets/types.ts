// Compiled, never run: what a TypeScript user gets from `geometryDataset`.
import * as tf from '@tensorflow/tfjs';
import { geometryDataset } from 'tfjs-geo-encodings';
import type { Batch, DatasetOptions, Example, MPPLayer } from 'tfjs-geo-encodings';
import { readFeatures } from 'tfjs-geo-encodings/node';

declare function gives<Xs extends tf.TensorContainer>(dataset: tf.data.Dataset<Batch<Xs>>): void;
declare const layer: MPPLayer;
declare const trips: { from: string; stops: string[]; hour: number }[];
declare const options: DatasetOptions<Example>;
const wells = [{ geometry: 'POINT (0 0)', label: 1 }];

gives<tf.Tensor3D>(geometryDataset(layer, wells, options));
gives<tf.Tensor3D>(geometryDataset(layer, tf.data.array(wells), { label: (well) => well.label }));
gives<tf.Tensor3D>(
  geometryDataset(layer, () => readFeatures('a.csv'), { label: (f) => Number(f.properties.depth) }),
);
gives<tf.Tensor4D>(geometryDataset(layer, [{ geometry: ['POINT (0 0)'], label: 1 }]));
gives<tf.Tensor>(geometryDataset({ layer, geometry: (trip) => trip.stops }, trips));
gives<tf.Tensor[]>(
  geometryDataset([{ layer, geometry: (trip) => trip.from }, (trip) => trip.hour], trips),
);
gives<tf.NamedTensorMap>(geometryDataset({ at: layer, n: (well) => well.label }, wells));

// @ts-expect-error An input of numbers gives no text.
geometryDataset([layer, (trip) => trip.from], trips);
