// Stands in for any I2C device: 256 bytes that start at zero and read back.
import type { PartType } from './part';
import { RegisterChip, registerState } from './register-chip';

class RegisterPart extends RegisterChip {
  readonly state = registerState(256);
  readonly controls = [];
}

export const registers: PartType = {
  example: 'registers address=0x40',
  options: ['address'],
  create: (_board, text) => new RegisterPart([text.address()]),
};
