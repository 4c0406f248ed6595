// The registers of the two lines of ADC. Calibration is done at once.
import { bit, field, flagIf, range } from '../bits';
import type { Stm32Chip } from '../chip';
import type { Peripheral } from '../unit';
import type { AdcRow } from '../units';
import { type AdcDesign, Converter } from './adc';
import type { Dma } from './dma';
import type { Stm32Timer } from './timer';

type ConverterFactory = (design: AdcDesign) => Converter;

export function addAdcs(chip: Stm32Chip, dma: Dma, timers: Stm32Timer[]): void {
  const { design, rows } = chip.family.adc;
  const add = design === 'f1' || design === 'f4' ? addOldAdc : addNewAdc;
  rows.forEach((row, index) =>
    add(chip, `ADC${index + 1}`, row, (registers) => new Converter(chip, dma, timers, row, registers)),
  );
}

/** `count` fields that run on through some registers, `perWord` in each. */
const fieldsOf = (unit: Peripheral, registers: string[], perWord: number, width: number, count: number) =>
  range(count).map(
    (index) => (unit.get(registers[Math.floor(index / perWord)]) >>> (width * (index % perWord))) & 31,
  );

function addOldAdc(chip: Stm32Chip, name: string, row: AdcRow, build: ConverterFactory): void {
  const [EOC, STRT] = [1, 4].map(bit);
  const [EOCIE, SCAN, DISCEN] = [5, 8, 11].map(bit);
  const [ADON, CONT, CAL, RSTCAL, DMA, EOCS, ALIGN, EXTTRIG] = [0, 1, 2, 3, 8, 10, 11, 20].map(bit);
  const isF1 = chip.family.adc.design === 'f1';
  const SWSTART = bit(isF1 ? 22 : 30);
  const unit = chip.addUnit(name, row.base, {
    SR: 0,
    CR1: 4,
    CR2: 8,
    SQR1: 0x2c,
    SQR2: 0x30,
    SQR3: 0x34,
    DR: 0x4c,
  });
  const raise = chip.addIrq(row.irq);
  const update = () => raise(unit.has('SR', EOC) && unit.has('CR1', EOCIE));
  const isTriggered = () =>
    isF1
      ? unit.has('CR2', EXTTRIG) && field(unit.get('CR2'), 19, 17) !== 7
      : field(unit.get('CR2'), 29, 28) !== 0;
  const converter = build({
    dataAt: unit.addressOf('DR'),
    settings: () => ({
      channels: fieldsOf(
        unit,
        ['SQR3', 'SQR2', 'SQR1'],
        6,
        5,
        unit.has('CR1', SCAN | DISCEN) ? field(unit.get('SQR1'), 23, 20) + 1 : 1,
      ),
      bits: isF1 ? 12 : 12 - 2 * field(unit.get('CR1'), 25, 24),
      isLeftAligned: unit.has('CR2', ALIGN),
      isContinuous: unit.has('CR2', CONT),
      isStepwise: unit.has('CR1', DISCEN),
      isTriggered: isTriggered(),
      usesDma: unit.has('CR2', DMA),
      interrupts: unit.has('CR1', EOCIE),
    }),
    converted(isLast, isOver) {
      unit.raise('SR', STRT | flagIf(isLast || isOver || unit.has('CR2', EOCS), EOC));
      update();
    },
  });
  unit.afterWrite(['CR1'], update);
  unit.on('CR2', {
    write(value, _, stored) {
      unit.set('CR2', value & ~(CAL | RSTCAL | SWSTART));
      // On the F1, writing ADON again and nothing else starts a conversion.
      if (!(value & ADON)) converter.stop();
      else if (value & SWSTART || isTriggered() || (isF1 && value === stored)) converter.start();
    },
  });
  unit.on('SR', {
    write(value) {
      unit.clear('SR', ~value);
      converter.resume();
      update();
    },
  });
  unit.on('DR', {
    read() {
      unit.clear('SR', EOC);
      update();
      return converter.read();
    },
  });
}

function addNewAdc(chip: Stm32Chip, name: string, row: AdcRow, build: ConverterFactory): void {
  const [ADRDY, EOSMP, EOC, EOS, EOCAL, CCRDY] = [0, 1, 2, 3, 11, 13].map(bit);
  const [ADEN, ADDIS, ADSTART, ADSTP, JADSTP, ADCAL] = [0, 1, 2, 4, 5, 31].map(bit);
  const [DMAEN, SCANDIR, CONT, DISCEN, CHSELRMOD] = [0, 2, 13, 16, 21].map(bit);
  const { design } = chip.family.adc;
  const unit = chip.addUnit(name, row.base, {
    ISR: 0,
    IER: 4,
    CR: 8,
    CFGR: 0xc,
    CHSELR: 0x28,
    SQR1: 0x30,
    SQR2: 0x34,
    SQR3: 0x38,
    SQR4: 0x3c,
    DR: 0x40,
  });
  const raise = chip.addIrq(row.irq);
  const update = () => raise(unit.has('ISR', unit.get('IER')));

  function channels(): number[] {
    // The first field of SQR1 is the length.
    if (design !== 'f0')
      return fieldsOf(unit, ['SQR1', 'SQR2', 'SQR3', 'SQR4'], 5, 6, (unit.get('SQR1') & 15) + 2).slice(1);
    const CHSELR = unit.get('CHSELR');
    if (unit.has('CFGR', CHSELRMOD)) {
      const listed = [...range(8).map((rank) => field(CHSELR, 4 * rank + 3, 4 * rank)), 15];
      return listed.slice(0, listed.indexOf(15));
    }
    const selected = range(23).filter((channel) => CHSELR & bit(channel));
    return unit.has('CFGR', SCANDIR) ? selected.reverse() : selected;
  }

  const converter = build({
    dataAt: unit.addressOf('DR'),
    settings: () => ({
      channels: channels(),
      bits: 12 - 2 * field(unit.get('CFGR'), 4, 3),
      isLeftAligned: unit.has('CFGR', bit(design === 'g4' ? 15 : 5)),
      isContinuous: unit.has('CFGR', CONT),
      isStepwise: unit.has('CFGR', DISCEN),
      isTriggered: field(unit.get('CFGR'), 11, 10) !== 0,
      usesDma: unit.has('CFGR', DMAEN),
      interrupts: unit.has('IER', EOC | EOS),
    }),
    converted(isLast, isOver) {
      unit.raise('ISR', EOSMP | EOC | flagIf(isLast, EOS));
      if (isOver) unit.clear('CR', ADSTART);
      update();
    },
  });
  unit.afterWrite(['IER'], update);
  unit.afterWrite(['CHSELR'], () => unit.raise('ISR', flagIf(design === 'f0', CCRDY)));
  unit.on('CR', {
    write(value, _, stored) {
      // The program can only set ADEN and ADSTART.
      const ended = flagIf((value & ADDIS) !== 0, ADEN | ADSTART) | flagIf((value & ADSTP) !== 0, ADSTART);
      unit.set('CR', (value | (stored & (ADEN | ADSTART))) & ~(ended | ADDIS | ADSTP | JADSTP | ADCAL));
      if (!unit.has('CR', ADEN)) unit.clear('CR', ADSTART);
      unit.raise(
        'ISR',
        flagIf(unit.has('CR', ADEN & ~stored), ADRDY) |
          flagIf(design === 'f0' && (value & ADCAL) !== 0, EOCAL),
      );
      if (unit.has('CR', ADSTART)) converter.start();
      else converter.stop();
      update();
    },
  });
  unit.on('ISR', {
    // ADRDY comes a while after ADEN, so a program may clear it in between.
    read: (stored) => stored | flagIf(unit.has('CR', ADEN), ADRDY),
    write(value, mask) {
      unit.clear('ISR', value & mask);
      converter.resume();
      update();
    },
  });
  unit.on('DR', {
    read() {
      unit.clear('ISR', EOC);
      update();
      return converter.read();
    },
  });
}
