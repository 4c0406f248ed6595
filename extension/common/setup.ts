import type { Fact } from './fact';

/** The set-up of a run. Each value is spelled as its option takes it. A script or a capture has only some of them. */
export interface Setup {
  module: Fact<string>;
  rom: Fact<string>;
  mcu?: Fact<string>;
  clock?: Fact<string>;
  /** Set for an STM32 that takes its clock from a crystal. */
  crystal?: Fact<string>;
  /** `rs=D12,e=D11,…`, after the adapter and its address if there is one: `pcf8574 0x27 ywrobot`. */
  wiring?: Fact<string>;
}
