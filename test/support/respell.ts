// Spells a program another way, without changing what it does.
import { parser as cParser } from '@lezer/cpp';
import { parser as pythonParser } from '@lezer/python';
import fc from 'fast-check';

/** Words that suggest parts and sizes which the programs do not have. */
const MISLEADING =
  `keypad encoder_clk encoder_dt dht11 ds18b20 onewire trig echo_pin hx711 thermistor rotary btn_pressed
  tecla col_pins row_pins LCD_COLS LCD_ROWS LCD_RS sonar ntc_pin`.split(/\s+/);
const COMMENTS = ['lcd.begin(40, 2);', 'A DHT11 and an HC-SR04', 'Клавиатура 4x4', 'Encoder knob(2, 3); "'];
const RESERVED = ['main', 'setup', 'loop'];

const C = {
  parser: cParser,
  comment: '//',
  define: (name, value) => `#define ${name} (${value})`,
  declares: ({ parent, prevSibling }) =>
    parent.name.endsWith('Declarator')
      ? !prevSibling
      : parent.name === 'ParameterDeclaration' || prevSibling?.name === '#define',
};
const PYTHON = {
  parser: pythonParser,
  comment: '#',
  define: (name, value) => `${name} = ${value}`,
  declares: ({ nextSibling }) => nextSibling?.name === 'AssignOp',
};

export const spellings = (names) =>
  fc.record({
    names:
      names === 'misleading'
        ? fc.shuffledSubarray(MISLEADING, { minLength: MISLEADING.length })
        : fc.constant([]),
    comments: fc.shuffledSubarray(COMMENTS, { minLength: 1 }),
    /** One number in so many becomes a macro for a sum. */
    macroEvery: fc.integer({ min: 1, max: 3 }),
    afterComma: fc.constantFrom('', '\n      ', '\t'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\n\n'),
  });

/** Renames all that the program declares, and changes its comments, its numbers and its layout. */
export function respell(text, language, { names, comments, macroEvery, afterComma, lineEnd }) {
  const { parser, comment, define, declares } = language === 'python' ? PYTHON : C;
  const leaves = [];
  parser.parse(text).iterate({
    enter: ({ node }) =>
      void (node.firstChild || leaves.push({ node, word: text.slice(node.from, node.to) })),
  });
  const isName = ({ name }) => /^(?:(?:Type)?Identifier|VariableName|MacroName)$/.test(name);
  const own = leaves.filter(({ node, word }) => isName(node) && declares(node) && !RESERVED.includes(word));
  const declared = [...new Set(own.map(({ word }) => word))];
  const macros = [];
  let [respelled, end] = ['', 0];
  for (const [at, { node, word }] of leaves.entries()) {
    let spelled = word;
    const index = isName(node) ? declared.indexOf(word) : -1;
    if (index >= 0) spelled = names[index] ?? `v${index}`;
    else if (node.name.endsWith('Comment')) spelled = '';
    else if (word === ',' && node.parent.name !== 'ImportStatement') spelled = `,${afterComma}`;
    else if (node.name === 'Number' && at % macroEvery === 0) {
      spelled = `n${macros.length}`;
      macros.push(define(spelled, `${Number(word) + 1} - 1`));
    }
    respelled += text.slice(end, node.from) + spelled;
    end = node.to;
  }
  const lines = [...comments.map((words) => `${comment} ${words}`), ...macros, respelled + text.slice(end)];
  return lines.join('\n').replaceAll('\n', lineEnd);
}
