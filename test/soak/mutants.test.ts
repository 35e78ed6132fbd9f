import { expect, onTestFinished, test } from 'vitest';
import { KeyGuard } from '../../packages/reader/src/bluetooth/key-guard.js';
import { CardState } from '../../packages/reader/src/card-state.js';
import { Connection } from '../../packages/reader/src/connection.js';
import { Job } from '../../packages/reader/src/queue.js';
import { Reader } from '../../packages/reader/src/reader.js';
import { UsbSlot } from '../../packages/reader/src/usb/slot.js';
import { soak } from './soak.js';

/** Replaces a method of the real stack. `mutant` gets the object, the real method and the arguments. */
function mutate({ prototype }, name, mutant) {
  const real = prototype[name];
  prototype[name] = function (...args) {
    return mutant(this, (...given) => real.apply(this, given), ...args);
  };
  return () => {
    prototype[name] = real;
  };
}

test.each([
  [
    'never answers a call whose card was pulled',
    'every call settles',
    /hangs/,
    Job,
    'end',
    (job, end, error) => {
      if (error.code === 'CARD_REMOVED') job.error = error;
      else end(error);
    },
  ],
  [
    'resends an APDU whose reply is overdue',
    'no APDU runs twice',
    /ran again/,
    UsbSlot,
    'exchange',
    (_, exchange, ...args) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => exchange(...args).then(resolve, reject), 80);
        exchange(...args)
          .then(resolve, reject)
          .finally(() => clearTimeout(timer));
      }),
  ],
  [
    'does not wait for the reply to an aborted call',
    "no call gets another's reply",
    /got/,
    Job,
    'perform',
    (job, perform, work, done) => Promise.race([perform(work, done), job.result.catch(done)]),
  ],
  [
    'tries a refused key again',
    'at most one authentication fails',
    /wrong keys/,
    KeyGuard,
    'check',
    () => {},
  ],
  [
    'forgets to clear a timer',
    'no timer or listener is left',
    /a timer/,
    Connection,
    'run',
    (connection, run, ...args) => setTimeout(() => {}, connection.timeout) && run(...args),
  ],
  [
    'leaves a listener on a signal',
    'no timer or listener is left',
    /listens for an abort/,
    Connection,
    'run',
    (_, run, options, work) => {
      options.signal?.addEventListener('abort', () => {});
      return run(options, work);
    },
  ],
  [
    'leaves a listener on the reader',
    'no timer or listener is left',
    /a listener/,
    Reader,
    'waitForCard',
    (reader, wait, options) => reader.on('cardInserted', () => {}) && wait(options),
  ],
  [
    'lets an old Card live on with the next card',
    'an APDU reaches its own card, whole and in turn',
    /another power cycle/,
    CardState,
    'powerOn',
    async (cards, powerOn, ...args) => {
      const session = await powerOn(...args);
      cards.first ??= session;
      cards.live = cards.first;
      return cards.live;
    },
  ],
  [
    'denies that a command was sent',
    'errors are typed and truthful',
    /outcomeUnknown false/,
    Job,
    'markSent',
    () => {},
  ],
  [
    'gives up on its key after any lost link',
    'the reader recovers',
    /AUTH_FAILED/,
    KeyGuard,
    'authenticate',
    async (guard, authenticate, ...args) => {
      await authenticate(...args);
      guard.refusal = 'Once is enough';
    },
  ],
])('a stack that %s breaks "%s"', async (_, rule, detail, owner, method, mutant) => {
  const restore = mutate(owner, method, mutant);
  onTestFinished(restore);
  const report = async (seed) =>
    (await soak(seed, 1)).failures.find((line) => line.includes(rule) && detail.test(line));

  let seed = 1;
  while (seed < 500 && !(await report(seed))) seed++;
  expect(await report(seed)).toContain(`seed ${seed} breaks "${rule}"`);
  restore();
  expect((await soak(seed, 1)).failures).toEqual([]);
});
