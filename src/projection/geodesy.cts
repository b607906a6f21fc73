// CommonJS, so that these load at first use. Importing them would be a third of a small run of the
// command, and only `lonLat` needs them. Bundlers follow `require` as they do `import`.
let proj4: typeof import('proj4') | undefined;
let wgs84: typeof import('geographiclib-geodesic').Geodesic.WGS84 | undefined;

export = {
  // A bundler may pick the ES module build.
  proj4: (): NonNullable<typeof proj4> => (proj4 ??= require('proj4').default ?? require('proj4')),
  wgs84: (): NonNullable<typeof wgs84> =>
    (wgs84 ??= require('geographiclib-geodesic').Geodesic.WGS84),
};
