// CommonJS, so that this loads at first use: only `lonLat` needs it. Bundlers follow `require` as
// they do `import`.
let wgs84: typeof import('geographiclib-geodesic').Geodesic.WGS84 | undefined;

export = {
  wgs84: (): NonNullable<typeof wgs84> =>
    (wgs84 ??= require('geographiclib-geodesic').Geodesic.WGS84),
};
