// DMA. A channel serves the unit whose data register it points at: which channel a request is wired to is not checked.
// Transfers take no time. Double buffers and errors are not simulated.
import type { AccessSize } from '../../system';
import { bit } from '../bits';
import type { Stm32Chip } from '../chip';
import type { Peripheral } from '../unit';

const EN = 1;
/** The bits of the control register, and those of a channel's flags. */
const DESIGNS = {
  channels: {
    first: 8,
    spacing: 20,
    TCIE: 2,
    HTIE: 4,
    DIR: 0x10,
    CIRC: 0x20,
    PINC: 0x40,
    MINC: 0x80,
    PSIZE: 8,
    MSIZE: 10,
    MEM2MEM: 0x4000,
    // These two masks include GIF, bit 0.
    TCIF: 3,
    HTIF: 5,
  },
  // A stream's FIFO packs its items, so that memory is gone through in the peripheral's size.
  streams: {
    first: 16,
    spacing: 24,
    TCIE: 0x10,
    HTIE: 8,
    DIR: 0x40,
    CIRC: 0x100,
    PINC: 0x200,
    MINC: 0x400,
    PSIZE: 11,
    MSIZE: 11,
    MEM2MEM: 0x80,
    TCIF: 0x20,
    HTIF: 0x10,
  },
};
const STREAM_SHIFTS = [0, 6, 16, 22];
const SIZES: AccessSize[] = [1, 2, 4, 4];

interface Channel {
  unit: Peripheral<'CR' | 'NDTR' | 'PAR' | 'MAR'>;
  state: { total: number };
  /** The register that has the channel's flags, and their place in it. */
  flags: { address: number; shift: number };
  raise: (isRaised: boolean) => void;
}

export class Dma {
  private readonly design: (typeof DESIGNS)['channels'];
  private readonly channels: Channel[] = [];
  private readonly clients = new Map<number, () => void>();
  private readonly active: { channels: Channel[] };

  constructor(private readonly chip: Stm32Chip) {
    const { system } = chip;
    const { design, base, irqs } = chip.family.dma;
    this.design = DESIGNS[design];
    this.active = system.keepUntilReset({ channels: [] });
    irqs.forEach((ofController, controller) => {
      const start = base + 0x400 * controller;
      ofController.forEach((irq, index) => {
        const flags =
          design === 'streams'
            ? { address: start + (index & 4), shift: STREAM_SHIFTS[index & 3] }
            : { address: start, shift: 4 * index };
        this.addChannel(
          `DMA${controller + 1}`,
          start + this.design.first + this.design.spacing * index,
          flags,
          irq,
        );
      });
      for (const address of design === 'streams' ? [start, start + 4] : [start]) {
        system.mapWord(address, { write: () => undefined });
        system.mapWord(address + this.design.first / 2, {
          write: (value) => {
            // A channel's first flag stands for all four.
            const cleared = design === 'streams' ? value : value | ((value & 0x11111111) * 15);
            system.setWord(address, system.word(address) & ~cleared);
            for (const channel of this.channels)
              if (channel.flags.address === address) this.interrupt(channel);
          },
        });
      }
    });
  }

  /** The client is told when a channel starts on that register. */
  addClient(address: number, started: () => void): void {
    this.clients.set(address, started);
  }

  /** How many items are still to go to the register, or to come from it. */
  left(address: number, isOut: boolean): number {
    return this.find(address, isOut)?.unit.get('NDTR') ?? 0;
  }

  isEndless(address: number, isOut: boolean): boolean {
    return this.find(address, isOut)?.unit.has('CR', this.design.CIRC) ?? false;
  }

  /** Moves one item, if a channel is waiting to. */
  request(address: number, isOut: boolean): boolean {
    const channel = this.find(address, isOut);
    if (channel) this.move(channel);
    return channel !== undefined;
  }

  private find(address: number, isOut: boolean): Channel | undefined {
    return this.active.channels.find(
      ({ unit }) => unit.get('PAR') === address && unit.has('CR', this.design.DIR) === isOut,
    );
  }

  private addChannel(name: string, base: number, flags: Channel['flags'], irq: number): void {
    const { chip, active } = this;
    const unit = chip.addUnit(name, base, { CR: 0, NDTR: 4, PAR: 8, MAR: 12 });
    const channel = { unit, flags, state: chip.system.keepUntilReset({ total: 0 }), raise: chip.addIrq(irq) };
    this.channels.push(channel);
    unit.afterWrite(['CR'], (before) => {
      this.interrupt(channel);
      if (!unit.has('CR', EN)) this.stop(channel);
      if (before & EN || !unit.has('CR', EN)) return;
      unit.set('NDTR', (channel.state.total = unit.get('NDTR') & 0xffff));
      if (channel.state.total === 0) return;
      active.channels = [...active.channels, channel];
      if (unit.has('CR', this.design.MEM2MEM))
        for (let i = channel.state.total; i > 0; i--) this.move(channel);
      else this.clients.get(unit.get('PAR'))?.();
    });
  }

  private stop(channel: Channel): void {
    this.active.channels = this.active.channels.filter((other) => other !== channel);
  }

  private move(channel: Channel): void {
    const { system, family } = this.chip;
    const { unit, state, flags } = channel;
    const { PSIZE, MSIZE, PINC, MINC, DIR, CIRC, TCIF, HTIF } = this.design;
    const [CR, left] = [unit.get('CR'), unit.get('NDTR') - 1];
    const end = (start: number, sizeAt: number, steps: number) => {
      const size = SIZES[(CR >>> sizeAt) & 3];
      return { size, address: start + (CR & steps ? size * (state.total - left - 1) : 0) };
    };
    const ends = [end(unit.get('PAR'), PSIZE, PINC), end(unit.get('MAR'), MSIZE, MINC)];
    const [from, to] = CR & DIR ? ends.reverse() : ends;
    // The count goes first, since the unit may ask for the next item while it takes this one.
    unit.set('NDTR', left || (CR & CIRC ? state.total : 0));
    if (!left && !(CR & CIRC)) {
      this.stop(channel);
      if (family.dma.design === 'streams') unit.clear('CR', EN);
    }
    system.write(to.address, system.read(from.address, from.size) ?? 0, to.size);
    const raised = (left ? 0 : TCIF) | (left === state.total >> 1 ? HTIF : 0);
    if (!raised) return;
    system.setWord(flags.address, system.word(flags.address) | (raised * bit(flags.shift)));
    this.interrupt(channel);
  }

  private interrupt({ unit, flags, raise }: Channel): void {
    const { TCIF, HTIF, TCIE, HTIE } = this.design;
    const raised = (this.chip.system.word(flags.address) >>> flags.shift) & ~1;
    raise(((raised & TCIF) !== 0 && unit.has('CR', TCIE)) || ((raised & HTIF) !== 0 && unit.has('CR', HTIE)));
  }
}
