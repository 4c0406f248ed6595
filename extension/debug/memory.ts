import type { DebugProtocol } from '@vscode/debugprotocol';
import { writeCgram, writeDdram } from '../display/controller';
import { hex } from '../common/format';
import { InputError } from '../common/input-error';
import type { MemoryName } from '../session/inspect';
import type { Debuggee } from './debuggee';
import type { Handlers } from './connection';

/** DDRAM is served as its 80 bytes with no gap between the lines, because a client stops reading at a gap. */
export function memoryRequests(adapter: Debuggee): Handlers {
  const find = (reference: string) => {
    const parts = /^(?:e([12])\.)?(ddram|cgram)$/i.exec(reference);
    const chip = adapter.session.display.state.controllers.at(Number(parts?.[1] ?? 1) - 1);
    if (!parts || !chip)
      throw new InputError(
        `There is no memory '${reference}'. Use ddram or cgram, after e1. or e2. on a 40x4.`,
      );
    return { chip, memory: parts[2].toLowerCase() as MemoryName };
  };
  return {
    readMemory({ memoryReference, offset = 0, count }: DebugProtocol.ReadMemoryArguments) {
      const { chip, memory } = find(memoryReference);
      const start = Math.max(0, offset);
      const bytes = chip[memory].subarray(start, Math.max(0, offset + count));
      return {
        address: hex(start),
        data: btoa(String.fromCharCode(...bytes)),
        unreadableBytes: Math.max(0, offset + count - start - bytes.length),
      };
    },
    writeMemory(
      { memoryReference, offset = 0, data, allowPartial }: DebugProtocol.WriteMemoryArguments,
      later,
    ) {
      const { chip, memory } = find(memoryReference);
      const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
      const size = chip[memory].length;
      if (offset < 0 || (offset + bytes.length > size && !allowPartial))
        throw new InputError(`${memory.toUpperCase()} has ${size} bytes, and this write goes outside them.`);
      const fitting = bytes.subarray(0, Math.max(0, size - offset));
      adapter.session.edit(() => {
        fitting.forEach((byte, index) =>
          (memory === 'cgram' ? writeCgram : writeDdram)(chip, offset + index, byte),
        );
      }, `a write to ${memory.toUpperCase()}`);
      later(() => adapter.player?.announceEdit());
      return { offset, bytesWritten: fitting.length };
    },
  };
}
