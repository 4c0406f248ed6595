// The panel's only link to VS Code.
import type { HostMessage, ViewMessage } from '../extension/protocol';
import { FIT, type Zoom } from '../extension/picture/fit';

/** How the user has arranged the panel. VS Code keeps it while the webview is destroyed. */
export interface Arrangement {
  openSections: string[];
  zoom: Zoom;
}

const api = acquireVsCodeApi<Partial<Arrangement>>();

export function send(message: ViewMessage): void {
  api.postMessage(message);
}

export function listen(receive: (message: HostMessage) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<HostMessage>) => {
    receive(data);
  });
}

export function loadArrangement(): Arrangement {
  return { openSections: ['DDRAM', 'CGRAM'], zoom: FIT, ...api.getState() };
}

export function saveArrangement(arrangement: Arrangement): void {
  api.setState(arrangement);
}
