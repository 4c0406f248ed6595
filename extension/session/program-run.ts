import type { Session } from './session';

/** The program that drives the display. For a screen test, that is the one under test. */
export const programRunBy = ({ facts, program }: Session): string => facts.test?.program ?? program;

/** The paths that this program goes by, since one that is built can be started from any of its sources. */
export const namesOfProgram = (session: Session): string[] => [
  programRunBy(session),
  ...(session.facts.builtFrom === undefined ? [] : (session.facts.sourceFiles ?? [])),
];
