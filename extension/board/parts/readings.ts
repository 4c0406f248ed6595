// The sliders of sensors.
import type { Control } from './controls';

const QUANTITIES = {
  temperature: { step: 0.1, unit: '°C' },
  humidity: { step: 1, unit: '%' },
  pressure: { step: 1, unit: 'Pa' },
  distance: { step: 1, unit: 'cm' },
  reading: { step: 1, unit: 'counts' },
};

export const ROOM = { temperature: 21.5, humidity: 45, pressure: 101325 };

export type Quantity = keyof typeof QUANTITIES;

export const slider = (
  control: Quantity,
  value: number,
  min: number,
  max: number,
  step = QUANTITIES[control].step,
): Control => ({
  kind: 'slider',
  control,
  value,
  min,
  max,
  step,
  unit: QUANTITIES[control].unit,
});
