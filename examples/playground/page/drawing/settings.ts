// The controls of the frame and the grid.
import { DIVEncoder, type Frame, MPPEncoder } from 'tfjs-geo-encodings';
import { input, say, select } from '../elements.js';
import { REGION } from './shape.js';

const FRAMES: Record<Frame, string> = {
  region: 'Keeps place, size and direction.',
  local: 'Centres the shape in a window, so its place is lost.',
  shape: 'Fits the shape to a window, so its place and size are lost.',
};

/** Gives the encoders that the controls describe, and brings the controls in step with each other. */
export function readSettings(): { mpp: MPPEncoder; div: DIVEncoder } {
  const [resolution, scale, extent] = ['#resolution', '#scale', '#extent']
    .map(input)
    .map((slider) => {
      (slider.nextElementSibling as HTMLOutputElement).value = slider.value;
      return slider.valueAsNumber;
    });
  const frame = select('#frame').value as Frame;
  say('#about-frame', FRAMES[frame]);
  input('#align').disabled = input('#extent').disabled = frame === 'region';
  const plane =
    frame === 'region' ? { region: REGION } : { frame, extent, align: input('#align').checked };
  return {
    mpp: new MPPEncoder({ ...plane, resolution, scale, signed: input('#signed').checked }),
    div: new DIVEncoder({ ...plane, resolution }),
  };
}
