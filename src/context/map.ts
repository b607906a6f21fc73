import Flatbush from 'flatbush';
import { OptionError, show } from '../errors.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometries, Geometry } from '../geometry/read.js';
import type { MapOptions } from '../options/around.js';
import { MapBuilder } from './builder.js';
import { Memory } from './store.js';
import type { SharedMap, Store } from './store.js';

/** Features in groups under a spatial index, for the option `around`. It never changes. */
export class GeoMap {
  /** @internal By group. */
  readonly trees: (Flatbush | null)[];
  /** @internal In a view from `withoutNearCopies`, what finds them. `share` leaves it behind. */
  copies: { of(flat: FlatGeometry): number[] } | null = null;
  private readonly data: SharedMap;

  constructor(features: Geometries, options: MapOptions = {}) {
    if (features instanceof Built) this.data = features.data;
    else {
      const builder = new MapBuilder(options);
      for (const feature of listGeometries(features)) builder.add(feature);
      this.data = builder.finish();
    }
    this.trees = this.store.indexes.map((index) => index && Flatbush.from(index.tree));
  }

  /** Builds a map from a stream, such as `readFeatures` gives, without holding its features. */
  static async from(
    features: AsyncIterable<Geometry> | Geometries,
    options: MapOptions = {},
  ): Promise<GeoMap> {
    if (!(Symbol.asyncIterator in Object(features))) {
      return new GeoMap(features as Geometries, options);
    }
    const builder = new MapBuilder(options);
    for await (const feature of features as AsyncIterable<Geometry>) builder.add(feature);
    return GeoMap.fromShared(builder.finish());
  }

  /** Takes what `share` gave, in any thread. */
  static fromShared(shared: SharedMap): GeoMap {
    if (!(Object(shared).store?.xy instanceof Float64Array)) {
      const message = `Expected what a map's share() gave, got ${show(shared)}`;
      throw new OptionError('INVALID_ARGUMENT', message);
    }
    return new GeoMap(new Built(shared));
  }

  /** The groups' names, sorted. */
  get groups(): string[] {
    return [...this.data.groups];
  }

  /** The property that names a feature's group, or null for groups by type of geometry. */
  get by(): string | null {
    return this.data.by;
  }

  get lonLat(): boolean {
    return this.data.lonLat;
  }

  /** The number of features that it holds. */
  get size(): number {
    return this.data.size;
  }

  /** The number that were left out for having no value of `by`. */
  get ungrouped(): number {
    return this.data.ungrouped;
  }

  /** The memory that it takes. */
  get byteLength(): number {
    const { xy, starts, kinds, members, hashes, runs, indexes } = this.store;
    const trees = indexes.flatMap((index) => (index ? [index.paths, index.tree] : []));
    const arrays = [xy, starts, kinds, members, hashes, ...runs, ...trees];
    return arrays.reduce((sum, array) => sum + array.byteLength, 0);
  }

  /** @internal */
  get store(): Store {
    return this.data.store;
  }

  /** @internal A view with the same groups, in which nothing sees some features. `MapCopies` gives their numbers. */
  without(members: Iterable<number>): GeoMap {
    const { store } = this;
    const hidden = new Uint8Array(new Memory(store.members.length));
    if (store.hidden) hidden.set(store.hidden);
    let { size } = this;
    for (const member of members) {
      if (store.members[member] !== member) {
        const message = `Expected the number of a feature of the map, got ${show(member)}`;
        throw new OptionError('INVALID_ARGUMENT', message);
      }
      if (!hidden[member]) size--;
      for (let path = member; store.members[path] === member; path++) hidden[path] = 1;
    }
    const view = GeoMap.fromShared({ ...this.data, size, store: { ...store, hidden } });
    view.copies = this.copies;
    return view;
  }

  /** What to send to a worker. Where there is `SharedArrayBuffer`, nothing is copied. */
  share(): SharedMap {
    return { ...this.data, groups: this.groups };
  }
}

/** Takes a finished map past the constructor. */
class Built {
  constructor(readonly data: SharedMap) {}
  *[Symbol.iterator](): Iterator<Geometry> {}
}
