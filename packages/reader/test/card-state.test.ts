import { expect, test } from 'vitest';
import { INITIAL_STATE, poweredSession, transition } from '../src/card/state.js';

const session = { atr: [0x3b] };
const memory = { atr: [] };
const answer = (presence, prompted = false, asOf = 0) => ({
  kind: 'answered',
  presence,
  prompted,
  asOf,
});
const LIVE = ['powerOnSent', { kind: 'poweredOn', session }];
const LIVE_MEMORY = ['powerOnSent', { kind: 'poweredOn', session: memory }];
const ABANDONED = [...LIVE, 'unpowered'];

/** The last transition, and all that was announced on the way. */
function play(...events) {
  let last = { state: INITIAL_STATE };
  const announced = [];
  for (const event of events) {
    last = transition(
      Object.freeze(last.state),
      typeof event === 'string' ? { kind: event } : event,
    );
    if (last.emit) announced.push(last.emit);
  }
  return { ...last, announced };
}

test.each([
  ['removed', 'off', 'removed'],
  ['sleep', 'abandoned', 'sleep'],
  ['linkLost', 'abandoned', 'link-lost'],
  ['unpowered', 'abandoned', 'unpowered'],
  ['powerOffSent', 'abandoned', 'unpowered'],
  [answer('absent'), 'off', 'removed'],
  [answer('present'), 'off', 'unpowered'],
  [answer('powered'), 'live', undefined],
  [answer('powered', true), 'live', undefined],
  ['inserted', 'live', undefined],
  ['changed', 'live', undefined],
  ['maybeRemoved', 'live', undefined],
])('after %j a live card is %s, and its session ended by: %s', (event, power, by) => {
  const { state, ended } = play(...LIVE, event);
  expect([state.power.kind, ended]).toEqual([power, by && { session, by }]);
  expect(poweredSession(state.power)).toBe(power === 'off' ? undefined : session);
});

test.each([
  [['sleep'], { kind: 'off' }],
  [['linkLost'], { kind: 'off' }],
  [[answer('powered')], { kind: 'off' }],
  [[answer('powered', true)], { kind: 'abandoned' }],
  [[answer('present', true)], { kind: 'off' }],
  [['powerOnSent'], { kind: 'powering', raced: false }],
  [['powerOnSent', 'inserted', 'changed'], { kind: 'powering', raced: false }],
  [['powerOnSent', 'sleep'], { kind: 'powering', raced: true }],
  [['powerOnSent', 'removed'], { kind: 'powering', raced: true }],
  [['powerOnSent', 'maybeRemoved'], { kind: 'powering', raced: true }],
  [['powerOnSent', 'unpowered'], { kind: 'abandoned' }],
  [['powerOnSent', 'powerOnFailed'], { kind: 'off' }],
  [['powerOnSent', 'sleep', 'powerOnFailed'], { kind: 'abandoned' }],
  [[...ABANDONED, 'powerOnSent'], { kind: 'powering', raced: false, earlier: session }],
  [[...ABANDONED, 'powerOnSent', 'powerOnFailed'], { kind: 'abandoned', session }],
  [[...ABANDONED, 'powerOffSent', 'poweredOff'], { kind: 'off' }],
  [[...ABANDONED, 'removed'], { kind: 'off' }],
  [[...LIVE_MEMORY, answer('present')], { kind: 'live', session: memory }],
  [[...LIVE_MEMORY, answer('absent')], { kind: 'off' }],
])('%j leaves the power at %j', (events, power) => {
  const { state, ended } = play(...events);
  expect(state.power).toEqual(power);
  if (power.kind !== 'off') expect(ended).toBeUndefined();
});

const [IN, OUT] = ['cardInserted', 'cardRemoved'];
const found = (presence) => ({ kind: 'initialPresence', presence });

test.each([
  ['the first look', [answer('present')], []],
  ['the first power-on', LIVE, []],
  ['the look at the start', [found('present')], []],
  ['a first look that the reader prompted', [answer('absent', true)], [OUT]],
  [
    'a prompted look that finds no change',
    [found('powered'), answer('present', true)],
    ['slotChanged'],
  ],
  ['a look that finds a change', [found('absent'), answer('powered')], [IN]],
  ['a power-on that finds a card', [found('absent'), ...LIVE], [IN]],
  ['each report, once', ['inserted', 'inserted', 'removed', 'removed'], [IN, 'slotChanged', OUT]],
  ['an answer that a removal overtook', ['removed', answer('present')], [OUT]],
  ['an answer that an insertion overtook', ['inserted', answer('absent')], [IN]],
  ['an answer asked for after the report', ['removed', answer('present', false, 1)], [OUT, IN]],
  [
    'a look after an overtaken answer',
    ['removed', answer('present'), answer('present', false, 1)],
    [OUT, IN],
  ],
  ['a report after a lost link', [...LIVE, 'linkLost', 'inserted'], [IN]],
  ['a look after a lost link', [...LIVE, 'linkLost', 'linkLost', answer('present')], []],
  ['a change while the link was down', [...LIVE, 'linkLost', found('absent')], [OUT]],
  ['a first look after a lost link', ['linkLost', answer('present')], []],
  ['sleep', [...LIVE, 'sleep', answer('present')], ['sleep']],
])('announcements for %s', (_, events, announced) => {
  expect(play(...events).announced).toEqual(announced);
});
