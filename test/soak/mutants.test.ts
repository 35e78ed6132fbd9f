import { Random } from '@acr3901-internal/testing/random';
import { expect, onTestFinished, test } from 'vitest';
import { KeyGuard } from '../../packages/reader/src/bluetooth/key-guard.js';
import { Job } from '../../packages/reader/src/calls/job.js';
import { Queue } from '../../packages/reader/src/calls/queue.js';
import { CardStateMachine } from '../../packages/reader/src/card/state-machine.js';
import { cardRemoved } from '../../packages/reader/src/errors.js';
import { Connection } from '../../packages/reader/src/link/connection.js';
import { OpenReader } from '../../packages/reader/src/reader.js';
import { UsbDriver } from '../../packages/reader/src/usb/driver.js';
import { drawPlan } from './plan.js';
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

const isImpatient = (plan) => plan.abortRate > 0.1;

// A last column says which plans are worth a try, where the fault shows in few.
test.each([
  [
    'never answers a call whose card was pulled',
    'every call settles',
    /hangs/,
    Job,
    'perform',
    (job, perform, work, done) => {
      const { cancel } = job;
      job.cancel = (reason) => reason.code === 'CARD_REMOVED' || cancel.call(job, reason);
      return perform(
        () =>
          work(job).catch((error) =>
            error.code === 'CARD_REMOVED' ? new Promise(() => {}) : Promise.reject(error),
          ),
        done,
      );
    },
  ],
  [
    'resends an APDU whose reply is overdue',
    'no APDU runs twice',
    /ran again/,
    UsbDriver,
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
    (plan) => plan.route === 'bluetooth' && isImpatient(plan) && plan.users > 2 && plan.latency > 0,
  ],
  [
    'tries a refused key again',
    'a wrong key is not repeated',
    /wrong keys/,
    KeyGuard,
    'permit',
    (guard, permit, options) => {
      guard.first ??= permit(options);
      return guard.first;
    },
    (plan) => plan.lenientLedger && plan.disturbances.includes('key change'),
  ],
  [
    'forgets to clear a timer',
    'no timer or listener is left',
    /a timer/,
    Connection,
    'run',
    (connection, run, ...args) => setTimeout(() => {}, connection.settings.timeout) && run(...args),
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
    OpenReader,
    'waitForCard',
    (reader, wait, options) => reader.on('cardInserted', () => {}) && wait(options),
  ],
  [
    'lets an old Card live on with the next card',
    'an APDU reaches its own card, whole and in turn',
    /another power cycle/,
    CardStateMachine,
    'powerOn',
    async (machine, powerOn, ...args) => {
      const session = await powerOn(...args);
      machine.first ??= session;
      Object.defineProperty(machine, 'live', { value: machine.first });
      return machine.first;
    },
  ],
  [
    'denies that a command was sent',
    'errors are truthful',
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
    'permit',
    (guard, permit, options) => {
      if (guard.provenKey) guard.retire();
      return permit(options);
    },
  ],
  [
    'leaves queued what a failed transaction asked of the card itself',
    'nothing runs after its caller was told that nothing did',
    /the call that it had queued ran/,
    Queue,
    'rejectAffected',
    (_, reject, failure, ...rest) => failure === 'transactionAbandoned' || reject(failure, ...rest),
  ],
  [
    'vouches for work that is still running',
    'nothing runs after its caller was told that nothing did',
    /misused transaction ran.*outcomeUnknown false/,
    Job,
    'markSent',
    (job, markSent) => job.isCancelled || markSent(),
    (plan) => isImpatient(plan) && plan.users === 1,
  ],
  [
    'disconnects only a Card that is live',
    'a card that is let go loses power',
    /disconnect resolved/,
    CardStateMachine,
    'mayBePoweredFor',
    (machine, _, session) => machine.live === session,
  ],
  [
    'closes without a power-off',
    'a card that is let go loses power',
    /close resolved/,
    Connection,
    'close',
    (_, close) => close(),
  ],
  [
    'gives up on a power-on that sleep has raced',
    'connecting gives the card that is in the reader',
    /raced the power-on/,
    CardStateMachine,
    'powerOn',
    (machine, powerOn, ...args) => {
      machine.presence = () => Promise.reject(cardRemoved('sleep'));
      return powerOn(...args).finally(() => delete machine.presence);
    },
  ],
  [
    'hands out the live Card unchecked',
    'connecting gives the card that is in the reader',
    /went in before the call/,
    CardStateMachine,
    'connect',
    async (machine, connect, ...args) => machine.live ?? connect(...args),
  ],
])(
  'a stack that %s breaks "%s"',
  async (_, rule, detail, owner, method, mutant, suits = () => true) => {
    const restore = mutate(owner, method, mutant);
    onTestFinished(restore);
    const report = async (seed) =>
      (await soak(seed, 1)).failures.find((line) => line.includes(rule) && detail.test(line));

    let seed = 1;
    while (seed < 10_000 && !(suits(drawPlan(new Random(seed), 'real')) && (await report(seed))))
      seed++;
    expect(await report(seed)).toContain(`seed ${seed} breaks "${rule}"`);
    restore();
    expect((await soak(seed, 1)).failures).toEqual([]);
  },
);
