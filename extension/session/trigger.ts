import { describeError, InputError } from '../common/input-error';
import { evaluate } from '../script/evaluate';
import { parseLoneExpression } from '../script/parse-expression';
import type { Expression } from '../script/syntax';
import { isTrue } from '../script/values';
import { contextOf, inspect } from './console';
import { firstWhere } from '../common/search';
import { inEither } from './language';
import type { RunAccess } from './run';

export type Direction = 'forwards' | 'backwards';

export interface TriggerOptions {
  id: number;
  condition?: string;
  hitCondition?: string;
  logMessage?: string;
}

const HIT_TESTS: Record<string, (hits: number, count: number) => boolean> = {
  '': (hits, count) => hits === count,
  '=': (hits, count) => hits === count,
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

/** The condition, hit count and log message of a breakpoint of any kind. */
export class Trigger {
  readonly id: number;
  private readonly condition?: string;
  private readonly hitTest?: (hits: number) => boolean;
  /** The parts of the message are plain text and expressions by turns. */
  private readonly message?: string[];
  private readonly parsed = new Map<string, Expression>();
  /** The positions of the hits are kept, so that a hit count goes back in time with the run. */
  private readonly hits: number[] = [];

  /** Throws an `InputError` for an option that does not parse. A program's own language is parsed as it runs. */
  constructor({ id, condition, hitCondition, logMessage }: TriggerOptions, hasOwnLanguage = false) {
    this.id = id;
    if (condition?.trim()) this.condition = condition;
    if (hitCondition?.trim()) this.hitTest = parseHitCondition(hitCondition);
    if (logMessage) this.message = logMessage.split(/\{([^{}]+)\}/);
    const expressions = [this.condition ?? [], this.message?.filter((_, index) => index % 2) ?? []].flat();
    if (!hasOwnLanguage) for (const text of expressions) this.parse(text);
  }

  fire(session: RunAccess, direction: Direction): boolean {
    try {
      if (this.condition && !this.holds(session, this.condition)) return false;
    } catch (error) {
      // Running past a breakpoint because of a typing mistake would be the worse surprise.
      session.output.log(`The breakpoint's condition failed: ${describeError(error)}`);
      return true;
    }
    if (this.hitTest && !this.hitTest(this.countHit(session.source.position, direction))) return false;
    if (!this.message) return true;
    session.output.log(
      this.message.map((part, index) => (index % 2 ? this.interpolate(session, part) : part)).join(''),
    );
    return false;
  }

  private parse(text: string): Expression {
    const expression = this.parsed.get(text) ?? parseLoneExpression(text);
    this.parsed.set(text, expression);
    return expression;
  }

  private holds(session: RunAccess, condition: string): boolean {
    return inEither(
      session.source.language,
      (language) => language.evaluate(condition, 0).isTrue,
      () => isTrue(evaluate(this.parse(condition), contextOf(session))),
    );
  }

  private interpolate(session: RunAccess, text: string): string {
    try {
      return inEither(
        session.source.language,
        (language) => language.evaluate(text, 0).text,
        () => bareValue(session, this.parse(text)),
      );
    } catch (error) {
      return `<${describeError(error)}>`;
    }
  }

  private countHit(position: number, direction: Direction): number {
    const { hits } = this;
    const earlier = firstWhere(0, hits.length, (index) => hits[index] >= position);
    if (direction === 'forwards') hits.splice(earlier, Infinity, position);
    return earlier + 1;
  }
}

function parseHitCondition(text: string): (hits: number) => boolean {
  const parts = /^(|==?|[<>]=?|%)\s*(\d+)$/.exec(text.trim());
  if (!parts)
    throw new InputError(
      `'${text}' is not a hit count. Write 3 for the third hit, >= 3 from then on, or % 3 for every third.`,
    );
  return (hits) => HIT_TESTS[parts[1]](hits, Number(parts[2]));
}

/** The value without the explanation that a watch would add. */
function bareValue(session: RunAccess, expression: Expression): string {
  const value = evaluate(expression, contextOf(session));
  if (typeof value === 'string') return value;
  const shown = inspect(session, expression).value;
  return typeof value === 'number' ? shown.split(' ')[0] : shown;
}
