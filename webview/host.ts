// The pages' only link to VS Code.
import type { HostMessage, Preferences, ViewMessage } from '../extension/protocol';
import type { DoctorHostMessage, DoctorViewMessage } from '../extension/protocol-doctor';
import type { GlyphHostMessage, GlyphViewMessage } from '../extension/protocol-glyphs';
import { FIT, type Zoom } from '../extension/picture/fit';
import { type SlotGrid, ONE_CELL } from './glyphs/slots';

/** The user's arrangement of the panel. VS Code keeps it while the webview is destroyed. */
export interface Arrangement {
  tab: string;
  zoom: Zoom;
}

/** In a glyph editor, a null module follows the file. */
export type GlyphPreferences = Preferences;

/** The user's arrangement of a file's glyph editor. */
export interface GlyphArrangement {
  frame: SlotGrid;
  preferences: GlyphPreferences;
  zoom: Zoom;
}

const api = acquireVsCodeApi<Partial<Arrangement & GlyphArrangement>>();

export function send(message: ViewMessage | GlyphViewMessage | DoctorViewMessage): void {
  api.postMessage(message);
}

export function listen(receive: (message: HostMessage) => void, signal?: AbortSignal): void {
  window.addEventListener('message', ({ data }: MessageEvent<HostMessage>) => receive(data), { signal });
}

export function listenForGlyphs(receive: (message: GlyphHostMessage) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<GlyphHostMessage>) => {
    receive(data);
  });
}

export function listenForDoctor(receive: (message: DoctorHostMessage) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<DoctorHostMessage>) => receive(data));
}

export function loadGlyphArrangement(): GlyphArrangement {
  const preferences = { module: null, contrastV: null, smear: false };
  return { frame: ONE_CELL, preferences, zoom: FIT, ...api.getState() };
}

export function loadArrangement(): Arrangement {
  return { tab: 'DDRAM', zoom: FIT, ...api.getState() };
}

export function saveArrangement(arrangement: Arrangement | GlyphArrangement): void {
  api.setState(arrangement);
}
