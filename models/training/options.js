// The encodings that the table compares, each as a function of the resolution.

export const ENCODINGS = {
  DIV: (resolution) => ({ type: 'div', resolution }),
  MPP: (resolution) => ({ type: 'mpp', resolution }),
  /** One scale is sharp at the outline, and one reaches the next reference points. */
  signed: (resolution) => ({
    ...ENCODINGS.MPP(resolution),
    scale: [resolution / 3, (4 * resolution) / 3],
    signed: true,
  }),
  framed: (resolution) => ({ ...ENCODINGS.signed(resolution), frame: 'shape' }),
};
