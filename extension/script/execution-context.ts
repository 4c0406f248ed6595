import type { Findings } from '../checks/findings';
import type { EvaluationContext } from './evaluate';
import type { ScriptHost } from './host';
import type { ScriptProgram } from './syntax';

/** Everything that a statement needs in order to run. */
export interface ExecutionContext {
  host: ScriptHost;
  findings: Findings;
  context: EvaluationContext;
  program: ScriptProgram;
  log: (text: string) => void;
}
