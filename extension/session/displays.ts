// A run has a list of displays. Its source keeps their clocks in step, and they share one table of source lines.
import type { Checks } from '../checks/checks';
import type { Finding } from '../checks/findings';
import type { Display } from '../display/display';

export interface CheckedDisplay {
  readonly display: Display;
  readonly checks: Checks;
}

/** The time of a run is as far as any of its displays has been driven. */
export function latestTimeNs(displays: readonly CheckedDisplay[]): number {
  let timeNs = -Infinity;
  for (const { display } of displays) timeNs = Math.max(timeNs, display.state.timeNs);
  return timeNs;
}

/** Makes one list of each display's findings. One line can raise the same finding on two, so keys name the display. */
export function mergeFindings(lists: readonly (readonly Finding[])[]): Finding[] {
  return lists.flatMap((list, display) =>
    display === 0
      ? list
      : list.map(({ key, causedBy, ...finding }) => ({
          ...finding,
          key: `display ${display} ${key}`,
          causedBy: causedBy && `display ${display} ${causedBy}`,
        })),
  );
}
