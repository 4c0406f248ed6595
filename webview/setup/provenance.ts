import type { Provenance } from '../../extension/common/fact';

/** Describes each source of a fact or a part, in a word or two and in full. */
export const SOURCES: Record<Provenance | 'chosen', { word: string; sentence: string }> = {
  chosen: { word: 'your choice', sentence: 'You chose this here, and it is remembered for this program' },
  given: { word: 'given', sentence: 'Given by an option or a statement' },
  project: { word: 'project', sentence: "From the project's files" },
  program: { word: 'program', sentence: 'Declared by the program' },
  traffic: { word: 'traffic', sentence: 'Worked out from what happens on the pins' },
  assumed: { word: 'assumed', sentence: 'Assumed, so check it against your hardware' },
};
