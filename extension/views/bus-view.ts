import { describeTransfer } from '../display/describe';
import { hex } from '../common/format';
import { Access, ACCESS_WORDS } from '../display/pins';
import { getRom, type Rom } from '../display/rom';
import type { BusPage, BusRow } from '../protocol';
import { firstWhere } from '../common/search';
import type { Session } from '../session/session';
import { KINDS, type LoggedTransfer, unpack } from '../session/transfer-log';

/** How many transfers one request may filter, so that it never holds up the editor. The view asks again for the rest. */
const SCAN_AT_ONCE = 200_000;

function describeLogged(rom: Rom, { access, value, nibble, target }: LoggedTransfer): string {
  return nibble ? `Nibble ${hex(value >> 4, 1)}` : describeTransfer(rom, access, value, target);
}

/** Serves the list of transfers a page at a time. */
export class BusView {
  private filtered?: { key: string; test: (index: number) => boolean; matches: number[]; scanned: number };

  constructor(private readonly session: Session) {}

  /** With no `start`, the page is the one around the present. */
  page(filter: string, start: number | null, count: number): BusPage {
    const log = this.session.history.transfers;
    const matches = filter.trim() ? this.match(filter) : undefined;
    const total = matches?.length ?? log.end - log.first;
    const present = (matches ? countBelow(matches, log.count) : Math.max(0, log.count - log.first)) - 1;
    const first = Math.max(0, Math.min(start ?? present - (count >> 1), total - count));
    const rows = Array.from({ length: Math.min(count, total - first) }, (_, offset) =>
      this.row(matches ? matches[first + offset] : log.first + first + offset),
    );
    return {
      filter,
      total,
      start: first,
      present,
      rows,
      complete: !matches || this.filtered?.scanned === log.end,
    };
  }

  private row(index: number): BusRow {
    const { history, displays, findings } = this.session;
    const log = history.transfers;
    const transfer = unpack(log.wordAt(index));
    const { controller, access, value, dropped, nibble, target, address } = transfer;
    const where =
      !dropped && (access === Access.writeData || access === Access.readData)
        ? ` at ${target.toUpperCase()} ${hex(address)}`
        : '';
    return {
      index,
      timeNs: log.timeAt(index),
      controller,
      access,
      value: nibble ? null : value,
      text: describeLogged(getRom(displays[transfer.display].module.rom), transfer) + where,
      dropped,
      place: findings.origins.label(log.originAt(index)),
    };
  }

  private match(filter: string): number[] {
    const { transfers: log, revision } = this.session.history;
    const key = `${revision} ${filter}`;
    if (this.filtered?.key !== key)
      this.filtered = { key, test: this.compile(filter), matches: [], scanned: 0 };
    const { test, matches } = this.filtered;
    matches.splice(0, countBelow(matches, log.first));
    const from = Math.max(this.filtered.scanned, log.first);
    this.filtered.scanned = Math.min(log.end, from + SCAN_AT_ONCE);
    for (let index = from; index < this.filtered.scanned; index++) if (test(index)) matches.push(index);
    return matches;
  }

  /** Every word must occur in the transfer's description, and none that starts with `-`. `line:12` picks a line. */
  private compile(filter: string): (index: number) => boolean {
    const { history, displays, findings } = this.session;
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const lineWord = words.find((word) => /^line:\d+$/.test(word));
    const line = Number(lineWord?.slice('line:'.length));
    const verdicts = new Map<number, boolean>();
    const fits = (kind: number) => {
      const transfer = unpack(kind);
      const { access, value, controller, dropped, target } = transfer;
      const tags = [
        ACCESS_WORDS[access],
        hex(value),
        `e${controller + 1}`,
        dropped ? 'lost' : '',
        access & Access.writeData ? target : '',
      ];
      const text =
        `${describeLogged(getRom(displays[transfer.display].module.rom), transfer)} ${tags.join(' ')}`.toLowerCase();
      const verdict = words.every(
        (word) =>
          word === lineWord ||
          (word.startsWith('-') && word.length > 1 ? !text.includes(word.slice(1)) : text.includes(word)),
      );
      verdicts.set(kind, verdict);
      return verdict;
    };
    return (index) => {
      const kind = history.transfers.wordAt(index) % KINDS;
      return (
        (verdicts.get(kind) ?? fits(kind)) &&
        (!lineWord || findings.origins.lineOf(history.transfers.originAt(index))?.line === line)
      );
    };
  }
}

const countBelow = (sorted: number[], limit: number) =>
  firstWhere(0, sorted.length, (index) => sorted[index] >= limit);
