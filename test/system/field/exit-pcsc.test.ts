import { once } from 'node:events';
import { pinState, verifyPin } from '@acr3901/iso7816';
import { openReader } from '@acr3901/reader';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { listPcscReaders, pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { describeWith } from '@acr3901-internal/testing/needs';
import { Pcscd, until } from '@acr3901-internal/testing/pcsc/pcscd';
import { startTwin, type Twin } from '@acr3901-internal/testing/pcsc/twin';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { cardFor, ONE_SHOT, PROGRAM, STATUS, start } from './commands.js';
import { pcscMissing } from './pcsc-rig.js';
import { Wire } from './wire.js';

const POWER_ON = 0x62;
const ESCAPE = 0x6b;
const TRANSFER = 0x6f;

describeWith('over PC/SC, a process exits unaided', pcscMissing(), () => {
  const simulator = new SimulatedReader();
  const wire = new Wire();
  let pcscd: Pcscd;
  let twin: Twin;
  let current: string | undefined;
  let extending: NodeJS.Timeout | undefined;

  beforeAll(async () => {
    pcscd = await Pcscd.create();
  });
  afterEach(() => release());
  afterAll(async () => {
    await pcscd.close();
    await twin?.stop();
  });

  /** With `fresh` or another card, pcscd starts again. */
  async function prepare(card: string, fresh = false) {
    if (card === current && !fresh) return;
    current = card;
    await pcscd.stop();
    await twin?.stop();
    simulator.insert(createCard(card));
    twin = await startTwin(pcscd.folder, wire.around(simulator.usb('tpdu')));
    await pcscd.start([twin.config]);
    // pcscd powers the card once by itself, and `stall` must not take that for the command's.
    await until('the card', async () => (await listPcscReaders())[0]?.card);
  }

  /** Keeps the next of these messages in the driver until `release`. */
  function stall(types = [POWER_ON, ESCAPE, TRANSFER]) {
    return new Promise<void>((resolve) => {
      wire.onWrite = (message) => {
        if (!types.includes(message[0])) return;
        wire.onWrite = () => {};
        wire.fallSilent();
        // libccid takes no extension for a power-on, but waits a minute for it.
        if (message[0] !== POWER_ON) extending = setInterval(() => twin.extend(), 500);
        resolve();
      };
    });
  }

  function release() {
    clearInterval(extending);
    wire.onWrite = () => {};
    wire.speakLate();
  }

  const commands = [...ONE_SHOT].sort((a, b) => cardFor(a).localeCompare(cardFor(b)));
  for (const command of commands) {
    for (const ending of Object.keys(STATUS)) {
      test(`${command}: ${ending}`, async (context) => {
        await prepare(cardFor(command));
        // The library program needs a fault that comes once it has something to close.
        if (ending === 'failure' && command === PROGRAM) simulator.remove();
        const absent = ending === 'failure' && command !== PROGRAM;
        const stalled = ending === 'Ctrl-C' && stall();
        const running = start(command, absent ? 'pcsc:another' : 'pcsc', context);
        if (stalled) {
          await Promise.race([stalled, running.closed]);
          running.child.kill('SIGINT');
          // Only the CLI can leave a call behind in the driver.
          if (command === PROGRAM)
            await Promise.race([once(running.child.stderr, 'data'), running.closed]).then(release);
        }
        await running.expectEnd(ending);
        if (!simulator.card) current = undefined;
      });
    }
  }

  test.for([
    ['scan', 'pcsc', 'success'],
    ['watch --duration 0.1', 'pcsc', 'success'],
    ['watch --duration 0.1', 'pcsc:another', 'failure'],
    ['watch', 'pcsc', 'Ctrl-C'],
    ['pcsc-bridge', 'pcsc:another', 'failure'],
    ['pcsc-bridge', 'pcsc', 'Ctrl-C'],
  ])('%s on %s: %s', async ([command, route, ending], context) => {
    await prepare('iso');
    const running = start(command, route, context, { under: pcscd.inside() });
    if (ending === 'Ctrl-C') running.child.stdout.once('data', () => running.child.kill('SIGINT'));
    await running.expectEnd(ending);
  });

  test('a time-out in the driver ends the CLI, and leaves no PIN verified', async (context) => {
    await prepare('iso', true);
    const bystander = await openReader(pcscEndpoint());
    context.onTestFinished(() => bystander.close());
    await verifyPin(await bystander.connect(), '1234', { reference: 0x80 });
    const stalled = stall([TRANSFER]);
    // Every spelling of the route must end the same way.
    const running = start('--timeout 3 apdu 0084000008', ' PCSC', context);
    await Promise.all([stalled, running.expectEnd('failure')]);
    release();
    const verified = async () =>
      (await pinState(await bystander.connect(), { reference: 0x80 })).verified;
    await expect.poll(verified, { timeout: 30_000 }).toBe(false);
  });

  test('scan: failure', async (context) => {
    await pcscd.stop();
    await start('scan', 'pcsc', context).expectEnd('failure');
  });
});
