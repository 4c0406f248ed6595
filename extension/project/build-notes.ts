// The notes that one build leaves in the cache for the next.
import { readText } from '../common/files';
import { joinPath } from '../common/paths';
import type { BuildContext } from './build-context';

const NAME = 'notes.json';

/** Notes that are missing or damaged count as none. */
export const notesIn = (store: string, { files }: BuildContext): Promise<Partial<Record<string, unknown>>> =>
  readText(files, joinPath(store, NAME))
    .then((text) => ({ ...(JSON.parse(text) as object) }))
    .catch(() => ({}));

export const keepNotes = (store: string, notes: object, { tools }: BuildContext) =>
  tools.fill(store, new Map([[NAME, new TextEncoder().encode(JSON.stringify(notes))]]));
