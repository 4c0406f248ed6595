// Finding the moment, and the line, at which something happened.
import type { SourceLine } from '../checks/origins';
import { foldGap } from '../display/controller';
import type { MemoryPlace } from '../protocol';
import type { SeekTarget } from './history';
import type { Session } from './session';

export interface Moment {
  /** Undefined when the moment could not be found. */
  position?: SeekTarget;
  place?: SourceLine;
}

export function momentOfTransfer(
  { history: { transfers }, findings }: Session,
  index: number,
): Moment | undefined {
  if (index < transfers.first || index >= transfers.end) return undefined;
  return { position: transfers.positionAt(index), place: findings.origins.lineOf(transfers.originAt(index)) };
}

export function momentOfWrite(
  session: Session,
  { controller, memory, address }: MemoryPlace,
  display = 0,
): Moment | undefined {
  const chip = session.displays[display].state.controllers.at(controller);
  const write =
    chip &&
    session.history.displays[display].lastWrites.of(
      controller,
      memory,
      memory === 'ddram' ? foldGap(chip, address) : address,
    );
  if (!write) return undefined;
  const { transfers, origin } = write;
  return (
    momentOfTransfer(session, transfers - 1) ?? {
      position: { transfers },
      place: session.findings.origins.lineOf(origin),
    }
  );
}

export function momentOfFinding(session: Session, key: string): Moment | undefined {
  const { history, findings, source } = session;
  const finding = session.listFindings().find((each) => each.key === key);
  if (!finding) return undefined;
  const place = findings.origins.lineOf(finding.origin);
  const index = history.transfers.indexAtTime(finding.timeNs);
  if (index < history.transfers.end && history.transfers.timeAt(index) === finding.timeNs)
    return { position: history.transfers.positionAt(index), place };

  // No transfer raised the finding, so look for the advance that puts it on the list.
  const present = source.position;
  const isRaised = () => session.raisedFindings().some((each) => each.key === key);
  const checkpoint = history.checkpointBefore(finding.timeNs);
  const limit = {
    position: Math.min(present, checkpoint.position + 8 * source.checkpointSpacing),
    timeNs: Infinity,
    stepping: false,
  };
  return history.visit(() => {
    history.rewindTo(checkpoint);
    const tooOld = isRaised();
    session.output.muted(() => {
      while (source.position < limit.position && !isRaised()) history.advance(limit);
    });
    return { position: isRaised() && !tooOld ? source.position : undefined, place };
  });
}
