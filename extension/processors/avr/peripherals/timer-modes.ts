// The waveform generation modes, by the value of WGM.
export interface TimerMode {
  wave: 'normal' | 'fast' | 'phase' | 'phaseAndFrequency';
  top: number | 'OCRA' | 'OCRC' | 'ICR';
}

const mode = (wave: TimerMode['wave'], top: TimerMode['top']): TimerMode => ({ wave, top });

// CTC is the normal wave with a lower top. Reserved values count as normal.
export const MODES_8_BIT = [
  mode('normal', 0xff),
  mode('phase', 0xff),
  mode('normal', 'OCRA'),
  mode('fast', 0xff),
  mode('normal', 0xff),
  mode('phase', 'OCRA'),
  mode('normal', 0xff),
  mode('fast', 'OCRA'),
];

/** The modes are indexed by the CTC bit, and above it either PWM bit. */
export const MODES_HIGH_SPEED = [
  mode('normal', 0xff),
  mode('normal', 'OCRC'),
  mode('fast', 'OCRC'),
  mode('fast', 'OCRC'),
];

export const MODES_16_BIT = [
  mode('normal', 0xffff),
  mode('phase', 0xff),
  mode('phase', 0x1ff),
  mode('phase', 0x3ff),
  mode('normal', 'OCRA'),
  mode('fast', 0xff),
  mode('fast', 0x1ff),
  mode('fast', 0x3ff),
  mode('phaseAndFrequency', 'ICR'),
  mode('phaseAndFrequency', 'OCRA'),
  mode('phase', 'ICR'),
  mode('phase', 'OCRA'),
  mode('normal', 'ICR'),
  mode('normal', 0xffff),
  mode('fast', 'ICR'),
  mode('fast', 'OCRA'),
];
