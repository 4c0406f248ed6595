// How long a press takes to show in the panel, in a Chromium whose processor is throttled six times.
// The host is the product's own player, with the thermostat example running in real time.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Player } from '../../extension/session/player';
import { FrameSender } from '../../extension/views/frames';
import { InputPacer } from '../../extension/views/input-pacer';
import { RunView } from '../../extension/views/panel-state';
import { launchChromium } from '../../scripts/lib/chromium.mjs';
import { openFile } from '../support/firmware';
import { median, show } from './measure';

const THROTTLE = 6;
const STILL_MS = 4000;
const PRESSES = 3;
const TARGET = 'target under 500 ms';
/** The folder of another build's webview, to compare with. */
const BUNDLE = process.env.LCD_WEBVIEW ?? 'dist/webview';

async function openPanel(browser, receive) {
  const page = await browser.newPage({ viewport: { width: 510, height: 680 } });
  const devTools = await page.context().newCDPSession(page);
  await page.setContent('<lcd-panel></lcd-panel>');
  await devTools.send('Runtime.enable');
  await devTools.send('Runtime.addBinding', { name: 'toHost' });
  devTools.on('Runtime.bindingCalled', ({ payload }) => receive(JSON.parse(payload)));
  await page.evaluate(
    'void (acquireVsCodeApi = () => ({ postMessage: (m) => toHost(JSON.stringify(m)), getState() {}, setState() {} }))',
  );
  await page.addStyleTag({ path: join(BUNDLE, 'main.css') });
  await page.addScriptTag({ path: join(BUNDLE, 'main.js') });
  return { page, devTools };
}

/** Runs in the page. It clicks a key, and resolves once the glass has been painted with that text. */
const pressAndSee = (text) =>
  new Promise((seen) => {
    const canvas = document.querySelector('lcd-glass canvas');
    const look = () => (canvas.ariaLabel.includes(text) ? setTimeout(seen) : requestAnimationFrame(look));
    document.querySelector('lcd-keys [aria-label="Up"]').click();
    look();
  });

async function measure(browser, name, sendsChanges) {
  const player = new Player(await openFile('examples/thermostat/thermostat.elf'), 1);
  const [view, pacer] = [new RunView(player), new InputPacer(player)];
  const sent = { messages: 0, bytes: 0 };
  const { page, devTools } = await openPanel(browser, (message) => {
    if (message.type === 'drawn') frames.drawn(message.serial);
    if (message.type === 'setInput') pacer.work(message.change);
  });
  const post = (message) => {
    const json = JSON.stringify(message);
    sent.messages++;
    sent.bytes += json.length;
    devTools.send('Runtime.evaluate', { expression: `postMessage(${json}, '*')` }).catch(() => undefined);
  };
  const frames = new FrameSender(() => view.state, post);
  post({ type: 'preferences', preferences: { contrastV: null, smear: false, module: null } });
  player.listeners.add({
    changed: () =>
      sendsChanges ? frames.stateChanged() : post({ type: 'state', serial: 0, state: view.state }),
  });
  player.play('continue');
  await page.locator('canvas[aria-label*="Target 21"]').waitFor();
  await devTools.send('Emulation.setCPUThrottlingRate', { rate: THROTTLE });

  sent.messages = sent.bytes = 0;
  await sleep(STILL_MS);
  const perSecond = (count) => ((count * 1000) / STILL_MS).toFixed(1);
  show(
    `${name}, no key pressed`,
    `${perSecond(sent.messages)} messages/s, ${perSecond(sent.bytes / 1000)} kB/s`,
  );

  const times = [];
  for (let press = 1; press <= PRESSES; press++) {
    const startMs = performance.now();
    await page.evaluate(pressAndSee, `Target ${21 + press}`);
    times.push(performance.now() - startMs);
    await sleep(400);
  }
  const figure = `median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms`;
  show(`${name}, from a press to the glass`, figure, sendsChanges ? TARGET : '');
  player.end();
  frames.dispose();
  await page.close();
}

const browser = await launchChromium();
try {
  if (!process.env.LCD_WEBVIEW) await measure(browser, 'Changes, one frame in flight', true);
  await measure(browser, 'Whole states, with no waiting', false);
} finally {
  await browser.close();
}
