import { checkChoice } from '../../options/check.js';
import { parseConfig } from '../../options/config.js';
import type { DIVConfig } from '../../options/div.js';
import type { MPPConfig } from '../../options/mpp.js';
import { CoreDIV } from './div.js';
import { CoreMPP } from './mpp.js';

export type EncoderConfig = MPPConfig | DIVConfig;

/** Makes the encoder of either kind that a stored config describes. */
export function coreEncoderOf(json: EncoderConfig | string): CoreMPP | CoreDIV {
  const config = parseConfig(json);
  checkChoice('type', config.type, ['mpp', 'div']);
  return config.type === 'div' ? new CoreDIV(config) : new CoreMPP(config);
}
