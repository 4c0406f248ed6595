// What one build leaves in the cache for the next.
import { readText } from '../common/files';
import { joinPath } from '../common/paths';
import type { Workshop } from './workshop';

const NAME = 'notes.json';

/** Notes that are missing or damaged count as none. */
export const notesIn = (store: string, { files }: Workshop): Promise<Partial<Record<string, unknown>>> =>
  readText(files, joinPath(store, NAME))
    .then((text) => ({ ...(JSON.parse(text) as object) }))
    .catch(() => ({}));

export const keepNotes = (store: string, notes: object, { tools }: Workshop) =>
  tools.fill(store, new Map([[NAME, new TextEncoder().encode(JSON.stringify(notes))]]));
