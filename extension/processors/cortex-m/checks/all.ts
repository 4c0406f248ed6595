import type { CallingConvention, Diagnostics, Interrupts } from '../../../machine/cpu';
import type { ProcessorCheck, ContextWith } from '../../../machine/checks/context';
import type { CortexCore } from '../core';
import { CountedTime } from './counted-time';
import { ErrorHandlerCheck } from './error-handler';
import { FaultCheck } from './hard-fault';
import { NanoFloatCheck } from './nano-float';
import { NoTickCheck } from './no-tick';

/** The checks that only a Cortex-M and its usual libraries need. */
export const cortexChecks = (
  context: ContextWith<CallingConvention & Diagnostics & Interrupts>,
  core: CortexCore,
): ProcessorCheck[] => [
  new FaultCheck(context, core),
  new ErrorHandlerCheck(context),
  new NoTickCheck(context, core),
  new NanoFloatCheck(context),
  new CountedTime(context, core.system),
];
