/** Four reference points: a vector each of x, y, z, the square of the reach, and the byte in `result`. */
export const QUAD_BYTES = 80;
/** Four blocks of four quads: a vector each of their balls' x, y, z and radius, and their reach. */
export const GROUP_BYTES = 80;
