// The controls of the frame and the grid.
import { DIVEncoder, type Frame, MPPEncoder } from 'tfjs-geo-encodings';
import { REGION } from './shape.js';

const FRAMES: Record<Frame, string> = {
  region: 'Keeps place, size and direction.',
  local: 'Centres the shape in a window, so its place is lost.',
  shape: 'Fits the shape to a window, so its place and size are lost.',
};

/** Gives the encoders that the controls describe, and brings the controls in step with each other. */
export function readSettings(section: HTMLElement): { mpp: MPPEncoder; div: DIVEncoder } {
  const find = (id: string): HTMLInputElement =>
    section.querySelector(`#${id}`) as HTMLInputElement;
  const [resolution, scale, extent] = ['resolution', 'scale', 'extent'].map(find).map((slider) => {
    (slider.nextElementSibling as HTMLOutputElement).value = slider.value;
    return slider.valueAsNumber;
  });
  const frame = find('frame').value as Frame;
  find('about-frame').textContent = FRAMES[frame];
  find('align').disabled = find('extent').disabled = frame === 'region';
  const plane =
    frame === 'region' ? { region: REGION } : { frame, extent, align: find('align').checked };
  return {
    mpp: new MPPEncoder({ ...plane, resolution, scale, signed: find('signed').checked }),
    div: new DIVEncoder({ ...plane, resolution }),
  };
}
