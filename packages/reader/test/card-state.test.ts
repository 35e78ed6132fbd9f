import { expect, test } from 'vitest';
import { holder, NOTHING_KNOWN, transition } from '../src/card/state.js';

const session = { options: {} };
const memory = { options: { memoryCard: true } };
const answer = (presence, prompted = false, asOf = 0) => ({
  is: 'answered',
  presence,
  prompted,
  asOf,
});
const LIVE = ['powerOnSent', { is: 'poweredOn', session }];
const LIVE_MEMORY = ['powerOnSent', { is: 'poweredOn', session: memory }];
const ABANDONED = [...LIVE, 'unpowered'];

/** The last transition, and all that was announced on the way. */
function play(...events) {
  let last = { state: NOTHING_KNOWN };
  const announced = [];
  for (const event of events) {
    last = transition(Object.freeze(last.state), typeof event === 'string' ? { is: event } : event);
    if (last.announce) announced.push(last.announce);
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
  expect([state.power.is, ended]).toEqual([power, by && { session, by }]);
  expect(holder(state.power)).toBe(power === 'off' ? undefined : session);
});

test.each([
  [['sleep'], { is: 'off' }],
  [['linkLost'], { is: 'off' }],
  [[answer('powered')], { is: 'off' }],
  [[answer('powered', true)], { is: 'abandoned' }],
  [[answer('present', true)], { is: 'off' }],
  [['powerOnSent'], { is: 'powering', crossed: false }],
  [['powerOnSent', 'inserted', 'changed'], { is: 'powering', crossed: false }],
  [['powerOnSent', 'sleep'], { is: 'powering', crossed: true }],
  [['powerOnSent', 'removed'], { is: 'powering', crossed: true }],
  [['powerOnSent', 'maybeRemoved'], { is: 'powering', crossed: true }],
  [['powerOnSent', 'unpowered'], { is: 'abandoned' }],
  [['powerOnSent', 'powerOnFailed'], { is: 'off' }],
  [['powerOnSent', 'sleep', 'powerOnFailed'], { is: 'abandoned' }],
  [[...ABANDONED, 'powerOnSent'], { is: 'powering', crossed: false, earlier: session }],
  [[...ABANDONED, 'powerOnSent', 'powerOnFailed'], { is: 'abandoned', session }],
  [[...ABANDONED, 'powerOffSent', 'poweredOff'], { is: 'off' }],
  [[...ABANDONED, 'removed'], { is: 'off' }],
  [[...LIVE_MEMORY, answer('present')], { is: 'live', session: memory }],
  [[...LIVE_MEMORY, answer('absent')], { is: 'off' }],
])('%j leaves the power at %j', (events, power) => {
  const { state, ended } = play(...events);
  expect(state.power).toEqual(power);
  if (power.is !== 'off') expect(ended).toBeUndefined();
});

const [IN, OUT] = ['cardInserted', 'cardRemoved'];
const found = (presence) => ({ is: 'foundAtStart', presence });

test.each([
  ['the first look', [answer('present')], []],
  ['the first power-on', LIVE, []],
  ['the look at the start', [found('present')], []],
  ['a first look that the reader prompted', [answer('absent', true)], [OUT]],
  ['a prompted look that finds no change', [found('powered'), answer('present', true)], []],
  ['a look that finds a change', [found('absent'), answer('powered')], [IN]],
  ['a power-on that finds a card', [found('absent'), ...LIVE], [IN]],
  ['each report, once', ['inserted', 'inserted', 'removed', 'removed'], [IN, OUT]],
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
  ['sleep', [...LIVE, 'sleep', answer('present', true)], ['sleep']],
])('announcements for %s', (_, events, announced) => {
  expect(play(...events).announced).toEqual(announced);
});
