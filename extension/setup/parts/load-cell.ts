// A program waits for an HX711 without calling it, so only the object that it declares tells of one.
import { isDriven } from '../../board/device';
import { attachOn, freeLine, type Recogniser } from './evidence-queries';

export const recogniseLoadCell: Recogniser = (context) => {
  const { board, evidence } = context;
  const declared = evidence.calls.filter(({ callee }) => /^(Q2)?HX711(_ADC)?$/.test(callee));
  const begun = evidence.calls.filter(
    ({ callee, object }) => callee === 'begin' && declared.some((each) => each.object === object),
  );
  const pairs = [...declared, ...begun]
    .map(({ args }) => args.slice(0, 2).flatMap((arg) => freeLine(context, arg) ?? []))
    .filter((pair) => pair.length === 2);
  if (pairs.length === 0) return undefined;
  return {
    lines: [...new Set(pairs.flat())],
    // Libraries differ in the order of the pins, so the clock is the one that is an output when the other is read.
    beforeRead(tested) {
      for (const pair of pairs) {
        const clock = pair.find((line) => isDriven(board.driveOf(line)));
        const data = pair.find((line) => !isDriven(board.driveOf(line)) && tested.includes(line));
        if (clock !== undefined && data !== undefined && context.isFree(data))
          attachOn(context, 'hx711', { data, clock }, 'program');
      }
    },
  };
};
