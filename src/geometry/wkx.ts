// Imported as `#wkx`. For browsers, the build bundles this file with the Node modules wkx needs.
export { Buffer } from 'buffer';
export { default as wkx } from 'wkx';
