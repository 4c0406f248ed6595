// A processor's row as pairs: the names that avr-libc may have for a register, bit or vector, and the row's value.
import { pinName } from '../../../../extension/processors/avr/pins';

export function namedFacts(processor) {
  const { layout, vectorName } = processor;
  const facts = [];
  const is = (names, value) => value !== undefined && facts.push([names, value]);
  const bitIs = (registers, names, bit) => {
    if (!bit) return;
    is(registers, bit.register);
    is(names, Math.log2(bit.mask & -bit.mask));
  };
  const numberIn = (vector) => /\d/.exec(vectorName(vector))?.[0] ?? '';

  for (const [letter, PIN] of Object.entries(layout.PIN)) {
    const DDR = layout.DDR?.[letter] ?? PIN + 1;
    is(`PIN${letter}`, PIN);
    is(`DDR${letter}`, DDR);
    is(`PORT${letter}`, DDR + 1);
  }
  for (const pin of processor.pins) {
    const name = pinName({ ...processor, namedByPort: true }, pin);
    is(`${name} PORT${name.slice(1)}`, pin & 7);
  }
  bitIs('SFIOR MCUCR', 'PUD', layout.PUD);
  bitIs('SMCR MCUCR', 'SE', layout.SE);
  layout.SM.forEach((bit, n) => bitIs('SMCR MCUCR', `SM${n}`, bit));
  bitIs('MCUCSR MCUCR', 'JTD', layout.jtag?.JTD);

  for (const { vector, flag, enable, sense, edgeOnly } of layout.externalInterrupts) {
    const n = numberIn(vector);
    bitIs('EIFR GIFR', `INTF${n}`, flag);
    bitIs('EIMSK GICR GIMSK', `INT${n}`, enable);
    if (edgeOnly) bitIs('MCUCSR', `ISC${n}`, sense);
    else bitIs(n < 4 ? 'EICRA MCUCR' : 'EICRB', `ISC${n}0`, sense);
  }
  for (const { vector, flag, enable, PCMSK } of layout.pinChanges) {
    const n = numberIn(vector);
    bitIs('PCIFR GIFR EIFR', `PCIF${n} PCIF`, flag);
    bitIs('PCICR GIMSK', `PCIE${n} PCIE`, enable);
    is(`PCMSK${n} PCMSK`, PCMSK);
  }

  for (const { name, TCCRA, TCCRB, TCNT, overflow, compares, capture, AS2, highSpeed } of layout.timers) {
    const n = name.at(-1);
    const interruptIs = (flagName, enableNames, { vector, flag, enable }) => {
      const extended = layout.classic && (n === '3' || flagName === 'OCF1C') ? 'E' : '';
      is(`TIMER${n}_OVF_vect TIM${n}_OVF_vect`, flagName.startsWith('TOV') ? vector : undefined);
      bitIs(`TIFR${n} ${extended}TIFR`, flagName, flag);
      bitIs(`TIMSK${n} ${extended}TIMSK`, enableNames, enable);
    };
    is(highSpeed ? 'GTCCR' : `TCCR${n}A TCCR${n}`, TCCRA);
    is(`TCCR${n}B TCCR${n}`, TCCRB);
    is(`TCNT${n}`, TCNT);
    is(`OCR${n}C`, highSpeed?.OCRC);
    is('PLLCSR', highSpeed?.PLLCSR);
    bitIs('ASSR', `AS${n}`, AS2);
    interruptIs(`TOV${n}`, `TOIE${n}`, overflow);
    compares.forEach((compare, i) => {
      const unit = n + (compares.length > 1 ? 'ABC'[i] : '');
      is(`OCR${unit}`, compare.OCR);
      is(`FOC${unit}`, Math.log2(compare.FOC.mask));
      interruptIs(`OCF${unit}`, `OCIE${unit}`, compare);
    });
    is(`ICR${n}`, capture?.ICR);
    if (capture) interruptIs(`ICF${n}`, `ICIE${n} TICIE${n}`, capture);
  }

  for (const usart of layout.usarts) {
    const n = usart.name.slice('Serial'.length) || '0';
    for (const end of 'ABC') is(`UCSR${n}${end} UCSR${end}`, usart[`UCSR${end}`]);
    for (const end of 'LH') is(`UBRR${n}${end} UBRR${end}`, usart[`UBRR${end}`]);
    is(`UDR UDR${n}`, usart.UDR);
  }
  const { adc, eeprom, spi, twi, usi, watchdog } = layout;
  for (const unit of [adc, eeprom, spi, twi, usi])
    for (const [name, value] of Object.entries(unit ?? {}))
      if (/^[A-Z]+$/.test(name) && typeof value === 'number') is(`${name} ${name}0`, value);
  bitIs('ADCSRB SFIOR', 'ADTS0', adc?.ADTS);
  bitIs('ADCSRB', 'MUX5', adc?.MUX5);
  bitIs('ADCSRB', 'ADLAR', adc?.ADLAR);
  bitIs('ADMUX', 'REFS2', adc?.REFS2);
  is('WDTCSR WDTCR', watchdog.WDTCSR);
  return facts;
}
