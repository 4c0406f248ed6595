import { Handles } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../common/input-error';
import { runInConsole, setValue, watch } from '../session/console';
import { displayScopes } from '../session/inspect';
import type { VariableItem } from '../session/source';
import type { Debuggee } from './debuggee';
import type { Handlers } from './connection';

interface ItemList {
  frame: number;
  items: () => VariableItem[];
}

/** The user's scopes come first, as a client opens only the first scope. */
const USERS_SCOPES = ['Locals', 'Globals'];

/** The frame that is added for a finding's line. It has the variables of the innermost real frame. */
const FINDING_FRAME = -1;

/** Clients treat a frame id of 0 as none. */
const frameOf = (frameId = 1) => Math.max(0, frameId - 1);

/** The call stack, the Variables view and expressions. */
export class InspectionRequests {
  private readonly lists = new Handles<ItemList | undefined>();

  readonly handlers: Handlers = {
    stackTrace: ({ startFrame = 0, levels }: DebugProtocol.StackTraceArguments) => {
      const frames = this.adapter.session.source
        .frames()
        .map(({ name, place, library }, index): DebugProtocol.StackFrame => {
          const at = place && this.adapter.locate(place);
          const greyed = library && {
            presentationHint: 'subtle' as const,
            source: at && { ...at.source, presentationHint: 'deemphasize' as const },
          };
          return { id: index + 1, name, line: 0, column: 0, ...at, ...greyed };
        });
      frames.unshift(...this.frameOfFinding());
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    scopes: ({ frameId }: DebugProtocol.ScopesArguments) => {
      const { displays, source } = this.adapter.session;
      const frame = frameOf(frameId);
      const ofProgram = source.scopes(frame);
      const users = ofProgram.filter(({ name, items }) => USERS_SCOPES.includes(name) && items().length > 0);
      const scopes = [
        ...users,
        ...displays.flatMap(displayScopes),
        ...ofProgram.filter((each) => !users.includes(each)),
      ];
      return {
        scopes: scopes.map(({ name, items }) => ({
          name,
          variablesReference: this.lists.create({ frame, items }),
          expensive: false,
        })),
      };
    },
    variables: ({ variablesReference }: DebugProtocol.VariablesArguments) => {
      const list = this.lists.get(variablesReference);
      const variables = list?.items().map((item): DebugProtocol.Variable => ({
        ...this.present(item, list.frame),
        name: item.name,
        evaluateName: item.expression,
        presentationHint: item.editable ? undefined : { attributes: ['readOnly'] },
      }));
      return { variables: variables ?? [] };
    },
    setVariable: ({ variablesReference, name, value }: DebugProtocol.SetVariableArguments, later) => {
      const { item, frame } = this.find(variablesReference, name);
      if (!item?.editable || item.expression === undefined) throw new InputError(`'${name}' cannot be set.`);
      later(() => this.adapter.player?.announceEdit());
      return this.present(setValue(this.adapter.session, item.expression, value, frame), frame);
    },
    setExpression: ({ expression, value, frameId }: DebugProtocol.SetExpressionArguments, later) => {
      later(() => this.adapter.player?.announceEdit());
      return this.present(
        setValue(this.adapter.session, expression, value, frameOf(frameId)),
        frameOf(frameId),
      );
    },
    evaluate: ({ expression, context, frameId }: DebugProtocol.EvaluateArguments) => {
      const frame = frameOf(frameId);
      const { value, ...rest } = this.present(this.evaluate(expression, context === 'repl', frame), frame);
      return { result: value, ...rest };
    },
  };

  constructor(private readonly adapter: Debuggee) {}

  /** References hold for one stop only. */
  forget(): void {
    this.lists.reset();
  }

  find(variablesReference: number, name: string): { item?: VariableItem; frame: number } {
    const list = this.lists.get(variablesReference);
    return { item: list?.items().find((item) => item.name === name), frame: list?.frame ?? 0 };
  }

  /** Some findings are made long after their line has run. The client shows the message at the top frame. */
  private frameOfFinding(): DebugProtocol.StackFrame[] {
    const { session, lastStop } = this.adapter;
    const finding = lastStop?.finding;
    const cause = finding && session.findings.origins.lineOf(finding.origin);
    if (!cause || !session.source.board) return [];
    const isOnStack = session.source
      .frames()
      .some(({ place }) => place?.line === cause.line && place.file === cause.file);
    return isOnStack
      ? []
      : [{ id: FINDING_FRAME, name: `Cause of ${finding.rule}`, ...this.adapter.locate(cause) }];
  }

  private evaluate(text: string, inConsole: boolean, frame: number): Omit<VariableItem, 'name'> {
    const { session } = this.adapter;
    let changed = inConsole;
    try {
      if (!inConsole) return watch(session, text, frame);
      const result = runInConsole(session, text, frame);
      changed = result.changed;
      return result;
    } catch (error) {
      // Typed text has no file for a place to point into.
      throw error instanceof InputError && !error.place?.file ? new InputError(error.message) : error;
    } finally {
      // A statement that fails half-way has changed something too.
      if (changed) this.adapter.player?.announceEdit();
    }
  }

  private present({ value, type, children, memoryReference }: Omit<VariableItem, 'name'>, frame: number) {
    return {
      value,
      type,
      memoryReference,
      variablesReference: children ? this.lists.create({ frame, items: children }) : 0,
    };
  }
}
