// Trial runs, the real run and each reload have mostly the same pages, so they share them, as the engine has optimised them.
import { compileFunction, type Linkage } from '../../../machine/wasm';
import type { AvrCore } from '../core';
import { PAGE_WORDS } from './frame';
import { type BasicBlock, findBlocks, translatePage } from './page';

export type BlockRange = Pick<BasicBlock, 'start' | 'end'>;

interface CompiledPage {
  module: WebAssembly.Module;
  blocks: BlockRange[];
}

const MOST_PAGES = 256;
/** A page's last instruction depends on as many words after it. */
const OVERHANG_WORDS = 3;
const pages = new Map<string, CompiledPage>();

export function compiledPage(
  core: AvrCore,
  program: Int32Array,
  page: number,
  linkage: Linkage,
): CompiledPage {
  const words = core.cpu.progMem.subarray(page * PAGE_WORDS, (page + 1) * PAGE_WORDS + OVERHANG_WORDS);
  const decoded = program.subarray(page * PAGE_WORDS, (page + 1) * PAGE_WORDS);
  const key = [core.processor.name, page, words, decoded].join();
  let compiled = pages.get(key);
  if (compiled) return compiled;
  const blocks = findBlocks(core, program, page);
  compiled = {
    module: compileFunction(translatePage(blocks, page), linkage),
    blocks: blocks.map(({ start, end }) => ({ start, end })),
  };
  if (pages.size === MOST_PAGES) pages.clear();
  pages.set(key, compiled);
  return compiled;
}
