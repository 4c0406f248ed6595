// An encoder is known by a timer that counts its steps. On plain pins, only the source tells of it.
import { attachOn, declarations, freeLine, linesNamed, mentions, type Recogniser } from './evidence-queries';

/** The names that sources give to A and B, with `pin` anywhere in them. */
const ENCODER_PINS = [
  [/^(pin_?)?clk(_?pin)?$/i, /^(pin_?)?dt(_?pin)?$/i],
  [/(enc|rot).*(a|clk)(_?pin)?$/i, /(enc|rot).*(b|dt)(_?pin)?$/i],
  [/^(output|pin)_?a$/i, /^(output|pin)_?b$/i],
];
const SWITCH_PIN = /^(pin_?)?sw(_?pin)?$|(enc|rot).*(sw|switch|btn|button)(_?pin)?$/i;

export const recogniseEncoder: Recogniser = (context) => {
  const { evidence } = context;
  const outputs = declarations(evidence, /^pinMode$/)
    .filter((args) => args.at(1) === 'OUTPUT')
    .map((args) => freeLine(context, args.at(0)));
  const attach = (lines: (number | undefined)[]) => {
    const [a, b, push] = lines.map((line) => (outputs.includes(line) ? undefined : line));
    if (a === undefined || b === undefined || a === b) return;
    attachOn(context, 'encoder', { a, b, switch: push === a || push === b ? undefined : push }, 'program');
  };
  for (const args of declarations(evidence, /^(?=[A-Z])\w*(Encoder|Rotary|RotaryEnc|KY040)$/))
    attach(args.map((arg) => freeLine(context, arg)));
  // A load cell's amplifier also has pins named CLK and DT.
  const namings = mentions(evidence, /enc(oder|_)|rotary/i) ? ENCODER_PINS : ENCODER_PINS.slice(0, 1);
  for (const names of namings)
    if (!context.has('encoder') && !mentions(evidence, /hx711/i))
      attach([...names, SWITCH_PIN].map((name) => linesNamed(context, name).at(0)));
  return {
    countsQuadrature(a, b) {
      if (context.isFree(a) && context.isFree(b)) attachOn(context, 'encoder', { a, b }, 'traffic');
    },
  };
};
