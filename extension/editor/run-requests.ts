import { TimeSlicer } from '../common/time-slicer';
import type { HostMessage, ViewMessage } from '../protocol';
import { glyphsInSlots } from '../views/cgram';
import { drawOnSlot } from '../session/hand-edits';
import { momentOfFinding, momentOfTransfer, momentOfWrite } from '../session/moments';
import { waveformOf } from '../views/waveform';
import { exportGlyphs } from './glyphs/export';
import { isLive, type Run } from './runs';
import { approach, goTo, seek } from './time-travel';

export type PanelRequest = Exclude<
  ViewMessage,
  { type: 'ready' | 'setPreferences' | 'choose' | 'explain' | 'explainBlank' }
>;

const MAX_PAGE = 200;
const GONE = 'That moment is no longer in the history.';

/** Does what the panel asks of the run that it shows, and gives the reply, if there is one. */
export async function answer(run: Run, request: PanelRequest): Promise<HostMessage | undefined> {
  const { player } = run;
  const { session } = player;
  switch (request.type) {
    case 'getBusPage':
      return {
        type: 'busPage',
        page: run.bus.page(request.filter, request.start, Math.min(request.count, MAX_PAGE)),
      };
    case 'getWaveform':
      await new TimeSlicer().finish(session.approach({ transfers: request.index }));
      return { type: 'waveform', index: request.index, waveform: waveformOf(session, request.index) ?? null };
    case 'drawCgram':
      if (!isLive(run) || player.status !== 'paused') break;
      for (const { slot, rows } of request.changes) drawOnSlot(session, request.controller, slot, rows);
      player.announceEdit();
      break;
    case 'setInput':
      if (isLive(run)) run.pacer.work(request.change);
      break;
    case 'exportCgram':
      void exportGlyphs(glyphsInSlots(session.display, request.controller, request.slots));
      break;
    case 'saveCgram':
      void import('./glyphs/save-drawing').then(({ saveDrawing }) =>
        saveDrawing(run, request.controller, request.slots),
      );
      break;
    case 'seek': {
      // Many moments may share the last time, and the end of the slider is the last of them.
      const { frontier } = session.history;
      const { timeNs, settled } = request;
      void seek(run, timeNs < frontier.timeNs ? { timeNs } : frontier.position, settled);
      break;
    }
    case 'goToWrite':
      void goTo(run, momentOfWrite(session, request.place), 'No transfer has written this cell yet.');
      break;
    case 'goToTransfer':
      void goTo(run, momentOfTransfer(session, request.index), GONE);
      break;
    case 'goToFinding':
      void goToFinding(run, request.key);
      break;
  }
  return undefined;
}

async function goToFinding(run: Run, key: string): Promise<void> {
  const { session } = run.player;
  const timeNs = session.listFindings().find((each) => each.key === key)?.timeNs ?? 0;
  if (await approach(run, { timeNs })) await goTo(run, momentOfFinding(session, key), GONE);
}
