// The registers of the two lines of ADC. Calibration is done at once.
import { bit, bitRange, field, fieldOf, flagIf, range } from '../bits';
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
  const SR = { EOC: bit(1), STRT: bit(4) };
  const CR1 = { EOCIE: bit(5), SCAN: bit(8), DISCEN: bit(11), RES: bitRange(25, 24) };
  const CR2 = {
    ADON: bit(0),
    CONT: bit(1),
    CAL: bit(2),
    RSTCAL: bit(3),
    DMA: bit(8),
    EOCS: bit(10),
    ALIGN: bit(11),
    EXTTRIG: bit(20),
    EXTSEL: bitRange(19, 17),
    EXTEN: bitRange(29, 28),
  };
  const SQR1_L = bitRange(23, 20);
  const EXTSEL_SWSTART = 7;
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
  const update = () => raise(unit.has('SR', SR.EOC) && unit.has('CR1', CR1.EOCIE));
  const isTriggered = () =>
    isF1
      ? unit.has('CR2', CR2.EXTTRIG) && fieldOf(unit.get('CR2'), CR2.EXTSEL) !== EXTSEL_SWSTART
      : unit.has('CR2', CR2.EXTEN);
  const converter = build({
    dataAt: unit.addressOf('DR'),
    settings: () => ({
      channels: fieldsOf(
        unit,
        ['SQR3', 'SQR2', 'SQR1'],
        6,
        5,
        unit.has('CR1', CR1.SCAN | CR1.DISCEN) ? fieldOf(unit.get('SQR1'), SQR1_L) + 1 : 1,
      ),
      bits: isF1 ? 12 : 12 - 2 * fieldOf(unit.get('CR1'), CR1.RES),
      isLeftAligned: unit.has('CR2', CR2.ALIGN),
      isContinuous: unit.has('CR2', CR2.CONT),
      isStepwise: unit.has('CR1', CR1.DISCEN),
      isTriggered: isTriggered(),
      usesDma: unit.has('CR2', CR2.DMA),
      interrupts: unit.has('CR1', CR1.EOCIE),
    }),
    converted(isLast, isOver) {
      unit.raise('SR', SR.STRT | flagIf(isLast || isOver || unit.has('CR2', CR2.EOCS), SR.EOC));
      update();
    },
  });
  unit.afterWrite(['CR1'], update);
  unit.on('CR2', {
    write(value, _, stored) {
      unit.set('CR2', value & ~(CR2.CAL | CR2.RSTCAL | SWSTART));
      // On the F1, writing ADON again and nothing else starts a conversion.
      if (!(value & CR2.ADON)) converter.stop();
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
      unit.clear('SR', SR.EOC);
      update();
      return converter.read();
    },
  });
}

function addNewAdc(chip: Stm32Chip, name: string, row: AdcRow, build: ConverterFactory): void {
  const ISR = { ADRDY: bit(0), EOSMP: bit(1), EOC: bit(2), EOS: bit(3), EOCAL: bit(11), CCRDY: bit(13) };
  const CR = { ADEN: bit(0), ADDIS: bit(1), ADSTART: bit(2), ADSTP: bit(4), JADSTP: bit(5), ADCAL: bit(31) };
  const CFGR = {
    DMAEN: bit(0),
    SCANDIR: bit(2),
    CONT: bit(13),
    DISCEN: bit(16),
    CHSELRMOD: bit(21),
    RES: bitRange(4, 3),
    EXTEN: bitRange(11, 10),
  };
  const SQR1_L = bitRange(3, 0);
  const { design } = chip.family.adc;
  const ALIGN = bit(design === 'g4' ? 15 : 5);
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
      return fieldsOf(unit, ['SQR1', 'SQR2', 'SQR3', 'SQR4'], 5, 6, (unit.get('SQR1') & SQR1_L) + 2).slice(1);
    const CHSELR = unit.get('CHSELR');
    if (unit.has('CFGR', CFGR.CHSELRMOD)) {
      const listed = [...range(8).map((rank) => field(CHSELR, 4 * rank + 3, 4 * rank)), 15];
      return listed.slice(0, listed.indexOf(15));
    }
    const selected = range(23).filter((channel) => CHSELR & bit(channel));
    return unit.has('CFGR', CFGR.SCANDIR) ? selected.reverse() : selected;
  }

  const converter = build({
    dataAt: unit.addressOf('DR'),
    settings: () => ({
      channels: channels(),
      bits: 12 - 2 * fieldOf(unit.get('CFGR'), CFGR.RES),
      isLeftAligned: unit.has('CFGR', ALIGN),
      isContinuous: unit.has('CFGR', CFGR.CONT),
      isStepwise: unit.has('CFGR', CFGR.DISCEN),
      isTriggered: unit.has('CFGR', CFGR.EXTEN),
      usesDma: unit.has('CFGR', CFGR.DMAEN),
      interrupts: unit.has('IER', ISR.EOC | ISR.EOS),
    }),
    converted(isLast, isOver) {
      unit.raise('ISR', ISR.EOSMP | ISR.EOC | flagIf(isLast, ISR.EOS));
      if (isOver) unit.clear('CR', CR.ADSTART);
      update();
    },
  });
  unit.afterWrite(['IER'], update);
  unit.afterWrite(['CHSELR'], () => unit.raise('ISR', flagIf(design === 'f0', ISR.CCRDY)));
  unit.on('CR', {
    write(value, _, stored) {
      // The program can only set ADEN and ADSTART.
      const ended =
        flagIf((value & CR.ADDIS) !== 0, CR.ADEN | CR.ADSTART) | flagIf((value & CR.ADSTP) !== 0, CR.ADSTART);
      unit.set(
        'CR',
        (value | (stored & (CR.ADEN | CR.ADSTART))) & ~(ended | CR.ADDIS | CR.ADSTP | CR.JADSTP | CR.ADCAL),
      );
      if (!unit.has('CR', CR.ADEN)) unit.clear('CR', CR.ADSTART);
      unit.raise(
        'ISR',
        flagIf(unit.has('CR', CR.ADEN & ~stored), ISR.ADRDY) |
          flagIf(design === 'f0' && (value & CR.ADCAL) !== 0, ISR.EOCAL),
      );
      if (unit.has('CR', CR.ADSTART)) converter.start();
      else converter.stop();
      update();
    },
  });
  unit.on('ISR', {
    // ADRDY comes a while after ADEN, so a program may clear it in between.
    read: (stored) => stored | flagIf(unit.has('CR', CR.ADEN), ISR.ADRDY),
    write(value, mask) {
      unit.clear('ISR', value & mask);
      converter.resume();
      update();
    },
  });
  unit.on('DR', {
    read() {
      unit.clear('ISR', ISR.EOC);
      update();
      return converter.read();
    },
  });
}
