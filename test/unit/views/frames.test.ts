import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { applyChange, changeBetween } from '../../../extension/common/json-change';
import { FrameSender } from '../../../extension/views/frames';
import { idleView } from '../../../extension/views/panel-state';
import { FrameReceiver } from '../../../webview/frame-receiver';
import { holds } from '../../support/property';

const throughJson = (value) => JSON.parse(JSON.stringify(value));

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A host and a view, with the messages between them held until a test delivers them. */
function link() {
  const ends = { state: idleView('16x2'), view: new FrameReceiver(), toView: [], toHost: [] };
  const host = new FrameSender(
    () => ends.state,
    (frame) => ends.toView.push(throughJson(frame)),
  );
  const deliver = () => {
    const frame = ends.toView.shift();
    if (frame)
      ends.toHost.push(ends.view.take(frame) ? () => host.drawn(frame.serial) : () => host.restart());
  };
  const answer = () => ends.toHost.shift()?.();
  const change = (edit) => (edit(ends.state), host.stateChanged());
  const settle = () => {
    while (ends.toView.length + ends.toHost.length > 0) for (const step of [deliver, answer]) step();
  };
  host.restart();
  settle();
  return Object.assign(ends, { host, deliver, answer, change, settle });
}

test('applying the change between two values gives the second, and leaves the first alone', () => {
  // Few keys and short lists make values of the same shape likely.
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, '', false),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('value', 'members', '0'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  holds(
    fc.property(value, value, (before, after) => {
      const copy = throughJson(before);
      const { change } = throughJson({ change: changeBetween(before, after) });
      expect([applyChange(before, change), before]).toEqual([after, copy]);
    }),
    2000,
  );
});

test('whatever is changed, lost, late or reloaded, the view shows a true state and ends on the last', () => {
  const actions = {
    write: (ends, n) => ends.change((state) => (state.controllers[0].ddram[n] = n)),
    tick: (ends, n) => ends.change((state) => Object.assign(state, { status: 'running', timeNs: n })),
    note: (ends, n) => ends.change((state) => (state.chosen = n % 2 ? { rom: 'a02' } : {})),
    swap: (ends, n) => ends.change((state) => Object.assign(state, idleView(n % 2 ? '40x4' : '8x2'))),
    deliver: (ends) => ends.deliver(),
    answer: (ends) => ends.answer(),
    loseFrame: (ends) => ends.toView.shift(),
    loseAnswer: (ends) => ends.toHost.shift(),
    reload: (ends) => ((ends.view = new FrameReceiver()), ends.host.restart()),
    wait: (_, n) => vi.advanceTimersByTime(n * 40),
  };
  holds(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...Object.keys(actions)), fc.nat(79)), { size: 'medium' }),
      (steps) => {
        const ends = link();
        const truths = [throughJson(ends.state)];
        for (const [action, n] of steps) {
          actions[action](ends, n);
          truths.push(throughJson(ends.state));
          if (action === 'deliver' && ends.view.state) expect(truths).toContainEqual(ends.view.state);
        }
        ends.settle();
        vi.advanceTimersByTime(16_000);
        ends.settle();
        expect(ends.view.state).toEqual(throughJson(ends.state));
        ends.host.dispose();
      },
    ),
    40,
  );
});

test('an unchanged state sends nothing, and one changed byte sends only that', () => {
  const ends = link();
  const before = ends.view.state;
  ends.host.stateChanged();
  expect(ends.toView).toEqual([]);
  ends.change((state) => (state.controllers[0].ddram[3] = 65));
  expect(JSON.stringify(ends.toView).length).toBeLessThan(200);
  ends.settle();
  expect(ends.view.state.module).toBe(before.module);
  expect(ends.view.state.controllers[0].cgram).toBe(before.controllers[0].cgram);
});

test('states that pass while a frame is being drawn are dropped', () => {
  const ends = link();
  for (const note of ['first', 'second', 'third']) ends.change((state) => (state.note = note));
  expect(ends.toView).toHaveLength(1);
  ends.deliver();
  ends.answer();
  ends.deliver();
  expect([ends.view.state.note, ends.toView]).toEqual(['third', []]);
});

test('a view that never answers is sent ever fewer frames', () => {
  const ends = link();
  for (let frame = 0; frame < 1800; frame++) {
    ends.change((state) => state.timeNs++);
    vi.advanceTimersByTime(33);
  }
  // They go at 0, 1, 3, 7, 15, 31 and 47 seconds.
  expect(ends.toView).toHaveLength(7);
});
