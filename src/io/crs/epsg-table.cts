// CommonJS, so that the table loads only when a file names a code.
export = (): { systems: string; datums: string } => require('./epsg.generated.cjs');
