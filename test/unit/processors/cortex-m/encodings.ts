// Encodings from chapter A7 of the ARMv7-M manual. Each run of a letter is one field:
//   x  any bits                    r  a register that the instruction has not yet named
//   q  any register up to r12      b  a register that points into RAM
//   o  a register with a small multiple of 4      t  a register that points at code
//   l  a list of registers without the base       f  the low four bits of a floating-point register
// Instructions that run one after the other are parted by a semicolon. They find RAM in r1, and code in r3.
// A constant with an unpredictable value is left out by fixing one of its bits.

const OPERATIONS = ['0000', '0001', '0010', '0011', '0100', '1000', '1010', '1011', '1101', '1110'];
const COMPARISONS = ['0000', '0100', '1000', '1101'];
const each = (parts: string[], form: (part: string) => string) => parts.map(form);

/** Those that may stand anywhere in an IT block. */
export const STRAIGHT: Record<string, string[]> = {
  'shifts, sums and moves, 16-bit': [
    '000 0x 1xxxx qqq qqq',
    '000 0x xxxx1 qqq qqq',
    '000 10 xxxxx qqq qqq',
    '000 01 00000 qqq qqq',
    '00011 xx xxx qqq qqq',
    '001 xx qqq xxxxxxxx',
    ...Array.from({ length: 16 }, (_, op) => `010000 ${op.toString(2).padStart(4, '0')} qqq qqq`),
    ...each(['0010', '0011', '0100', '0111'], (op) => `010000 ${op} ooo rrr`),
    ...each(['00', '10'], (op) => `010001 ${op} 1 qqqq 0xx`),
    '010001 01 1 qqqq 0xx',
    '010001 x0 0 11x1 qqq',
    '1010 x qqq xxxxxxxx',
    '1011 0010 xx qqq qqq',
    '1011 1010 0x qqq qqq',
    '1011 1010 11 qqq qqq',
  ],
  'data processing, 32-bit': [
    ...each(OPERATIONS, (op) => `11110 x 0 ${op} x qqqq 0 xxx qqqq xxxxxxx1`),
    ...each(OPERATIONS, (op) => `11110 0 0 ${op} x qqqq 0 0xx qqqq xxxxxxx1`),
    ...each(OPERATIONS, (op) => `11101 01 ${op} x qqqq 0 xxx qqqq xx xx qqqq`),
    ...each(COMPARISONS, (op) => `11110 x 0 ${op} 1 qqqq 0 xxx 1111 xxxxxxx1`),
    ...each(COMPARISONS, (op) => `11101 01 ${op} 1 qqqq 0 xxx 1111 xx xx qqqq`),
    '11110 x 0 001x x 1111 0 xxx qqqq xxxxxxx1',
    '11101 01 001x x 1111 0 xxx qqqq xx xx qqqq',
    '11101 01 001x x 1111 0 000 qqqq 00 xx qqqq',
    '11101 01 0110 0 qqqq 0 xxx qqqq xx x0 qqqq',
    ...each(['00000', '01010'], (op) => `11110 x 1 ${op} qqqq 0 xxx qqqq xxxxxxxx`),
    ...each(['00000', '01010'], (op) => `11110 x 1 ${op} 1111 0 xxx qqqq xxxxxxxx`),
    '11110 x 10 x100 xxxx 0 xxx qqqq xxxxxxxx',
    '11110 0 11 x100 qqqq 0 0xx qqqq xx 0 0xxxx',
    '11110 0 11 x100 qqqq 0 000 qqqq 00 0 1xxxx',
    '11110 0 11 0110 qqqq 0 0xx qqqq xx 0 1xxxx',
    '11110 0 11 0110 1111 0 0xx qqqq xx 0 1xxxx',
    '11110 0 11 x0x0 qqqq 0 xxx qqqq x1 0 xxxxx',
    '11110 0 11 x0x0 qqqq 0 000 qqqq 00 0 0xxxx',
    '11111 010 0xx x qqqq 1111 qqqq 0000 qqqq',
    '11111 010 0xx x rrrr 1111 rrrr 0000 oooo',
    '11110 0111 11 0 1111 1000 qqqq 0000 0000',
    '11110 0111 00 0 qqqq 1000 1x00 0000 0000',
  ],
  'extensions, parallel sums and the like': [
    ...each(['00x', '01x', '10x'], (op) => `11111 010 0${op} qqqq 1111 qqqq 10xx qqqq`),
    ...each(['00x', '01x', '10x'], (op) => `11111 010 0${op} 1111 1111 qqqq 10xx qqqq`),
    ...['000', '001', '010', '100', '101', '110'].flatMap((op) =>
      each(['00', '01', '10'], (kind) => `11111 010 1${op} qqqq 1111 qqqq 0x${kind} qqqq`),
    ),
    '11111 010 1000 qqqq 1111 qqqq 10xx qqqq',
    '11111 010 1001 0101 1111 qqqq 10xx 0101',
    '11111 010 1010 qqqq 1111 qqqq 1000 qqqq',
    '11111 010 1011 0101 1111 qqqq 1000 0101',
  ],
  'multiplication and division': [
    ...each(['000', '010', '011', '100', '101', '110'], (op) => `11111 0110 ${op} qqqq qqqq qqqq 000x qqqq`),
    ...each(['010', '011', '100', '101'], (op) => `11111 0110 ${op} qqqq 1111 qqqq 000x qqqq`),
    ...each(['qqqq', '1111'], (a) => `11111 0110 001 qqqq ${a} qqqq 00xx qqqq`),
    ...each(['qqqq', '1111'], (a) => `11111 0110 111 qqqq ${a} qqqq 0000 qqqq`),
    '11111 0110 000 qqqq 1111 qqqq 0000 qqqq',
    ...each(['000', '010', '100', '110'], (op) => `11111 0111 ${op} qqqq rrrr rrrr 0000 qqqq`),
    ...each(['001', '011'], (op) => `11111 0111 ${op} qqqq 1111 qqqq 1111 qqqq`),
    '11111 0111 100 qqqq rrrr rrrr 10xx qqqq',
    '11111 0111 10x qqqq rrrr rrrr 110x qqqq',
    '11111 0111 110 qqqq rrrr rrrr 0110 qqqq',
  ],
};

const SIZES = ['00', '01', '10'];

export const OTHERS: Record<string, string[]> = {
  'loads and stores': [
    '01001 rrr xxxxxxxx',
    '0101 xxx ooo bbb rrr',
    '011x x xxxxx bbb rrr',
    '1000 x xxxxx bbb rrr',
    '1001 x rrr xxxxxxxx',
    '1011 0000 x xxxxxxx',
    '1011 010x xxxxxxx1',
    '1011 1100 xxxxxxx1',
    '1100 x bbb llllllll',
    '1100 1 bbb 11111111',
    ...each(['01', '10'], (op) => `11101 00 ${op} 0 x x bbbb 0x0 lllllllllllll`),
    ...each(['1x1x', '0x11', '1x10'], (op) => `11101 00 ${op} x bbbb rrrr rrrr 0xxxxxxx`),
    '11101 00 1x10 1 1111 rrrr rrrr 00xxxxxx',
    ...SIZES.flatMap((size) => [
      `11111 00 0 1 ${size} x bbbb rrrr 000xxxxxxxxx`,
      `11111 00 0 0 ${size} x bbbb rrrr 1 xx1 xxxxxxxx`,
      `11111 00 0 0 ${size} x bbbb rrrr 1 100 xxxxxxxx`,
      `11111 00 0 0 ${size} x bbbb rrrr 000000 xx oooo`,
      `11111 00 0 x ${size} 1 1111 rrrr 000xxxxxxxxx`,
    ]),
    '11111 00 1 1 0x 1 bbbb rrrr 000xxxxxxxxx',
    '11111 00 1 0 0x 1 bbbb rrrr 1 xx1 xxxxxxxx',
    '11111 00 1 0 0x 1 bbbb rrrr 000000 xx oooo',
    '11111 00 0 1 00 1 bbbb 1111 000xxxxxxxxx',
    '11101 00 0010 1 bbbb rrrr 1111 00xxxxxx',
    '11101 00 0110 1 bbbb rrrr 1111 010x 1111',
    '11101 00 0010 1 0001 0010 1111 00000000 ; 11101 00 0010 0 0001 0011 0100 00000000',
  ],
  branches: [
    '1101 0xxx xxxxxxxx',
    '1101 10xx xxxxxxxx',
    '1101 110x xxxxxxxx',
    '11100 xxxxxxxxxxx',
    '1011 x0x1 xxxxx qqq',
    '11110 x 0xxx xxxxxx 10 x 0 x xxxxxxxxxxx',
    '11110 x xxxxxxxxxx 1x x 1 x xxxxxxxxxxx',
    '010001 11 x tttt 000',
    '010001 10 1 tttt 111',
    '010001 00 1 oooo 111',
    '11101 00 0110 1 bbbb 1111 0000 0000 oooo',
    '11101 00 0110 1 bbbb 1111 0000 0001 oooo',
    // A return address is stored, and then loaded into PC.
    '1011 0100 00001000 ; 1011 1101 00000000',
    '1011 0100 00001000 ; 11111 00 0 0 10 1 1101 1111 1 011 00000100',
  ],
  'floating point': ['0', '1'].flatMap((double) => {
    // D, N and M: in a single's number it is the lowest bit, and in a double's the highest.
    const one = double === '1' ? '0' : 'x';
    const three = (op: string, last = 'x', top = '1110') =>
      `${top} 1110 ${op[0]}${one}${op.slice(1)} ffff ffff 101${double} ${one}${last}${one}0 ffff`;
    const two = (op: string, first = 'x', top = '1110') =>
      `${top} 1110 1${one}11 ${op} ffff 101${double} ${first}1${one}0 ffff`;
    return [
      ...each(['000', '001', '010', '011'], (op) => three(op)),
      three('100', '0'),
      ...(double === '0' ? [three('101'), three('110')] : []),
      three('0xx', '0', '1111'),
      ...each(['0000', '0001', '0100', '0110', '1000', '110x'], (op) => two(op)),
      `1110 1110 1011 0111 ffff 101${double} x1${one}0 ffff`,
      two('10xx', '0', '1111'),
      two('11xx', 'x', '1111'),
      `1110 1110 1${one}11 0101 ffff 101${double} x100 0000`,
      `1110 1110 1${one}11 xxxx ffff 101${double} 0000 xxxx`,
      `1110 1110 1${one}11 1x1x ffff 101${double} x1x0 0xxx`,
      `1110 1101 x${one}0x bbbb ffff 101${double} 00xxxxxx`,
      `1110 1100 1${one}xx bbbb 0000 101${double} 00000x10`,
      `1110 1101 0${one}1x bbbb 0000 101${double} 00000x10`,
      `1110 1100 010x rrrr rrrr 101${double} 00${one}1 000x`,
      double === '1' ? '1110 1110 00xx ffff rrrr 1011 0001 0000' : '1110 1110 000x ffff rrrr 1010 x001 0000',
      `${two('0100')} ; 1110 1110 1111 0001 1111 1010 0001 0000`,
    ];
  }),
};
