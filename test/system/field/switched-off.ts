import { nextEvent } from '@acr3901-internal/testing/cards';
import { expect } from 'vitest';
import { expectWorking, GONE, PATIENT } from './calls.js';
import { type Rig, situation } from './rig.js';
import { REPLIES } from './wire.js';

const ENDINGS = { deadline: /^TIMEOUT$/, abort: /^ABORTED$/, stack: GONE };
/** The search, and then the wait for the step, or one more search after a link that dropped early. */
const TIME_LIMITS = { deadline: 35_000, abort: 5000, stack: 10_000 };

/** Connects with the reader going off at step `index`. No `error`: there are not that many steps. */
async function tryStep({ wire }, connect, index: number, ending: string, timeout: number) {
  const controller = new AbortController();
  const [before, start] = [wire.steps.length, performance.now()];
  wire.switchOffAt(index).then(() => {
    if (ending === 'abort') controller.abort();
    if (ending === 'stack') wire.cut();
  });
  const options = ending === 'deadline' ? { timeout } : PATIENT;
  const error = await connect({ ...options, signal: controller.signal }).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { error, off: !wire.on, time: performance.now() - start, steps: wire.steps.slice(before) };
}

export function switchedOff(rig: Rig) {
  // Opening a PC/SC reader sends it nothing.
  if (rig.link === 'pcsc') return;

  for (const [ending, code] of Object.entries(ENDINGS)) {
    for (const again of rig.realTime ? [ending === 'abort'] : [false, true]) {
      const name = `switched off at each step of ${again ? 're' : ''}connecting: the ${ending} ends it`;
      situation(rig, name, async (scene) => {
        const { open, wire, simulator, switchOff } = scene;
        let reader = await open();
        let timeout = rig.realTime ? 400 : 30_000;
        let index = 0;
        const connect = again ? (options) => reader.presence(options) : open;
        for (;;) {
          if (again) await Promise.all([nextEvent(reader, 'disconnected'), switchOff()]);
          else await reader.close();
          wire.switchOn();
          const { error, off, time, steps } = await tryStep(scene, connect, index, ending, timeout);
          if (!error && !off) break;
          const where = `after ${steps.join(', ')}`;
          expect(error?.code, where).toMatch(code);
          if (!rig.realTime) expect(time, where).toBeLessThan(TIME_LIMITS[ending]);
          // On a busy machine the deadline may come before the step does.
          if (off) index++;
          else timeout *= 2;

          wire.switchOn();
          if (!again) reader = await open();
          else if (steps.some((step) => REPLIES.includes(step))) {
            // A USB link outlasts a time-out, and this call may be the one to find it gone.
            await reader.presence().catch(() => {});
          }
          await expectWorking(await reader.connect());
        }
        expect(index).toBeGreaterThan(4);
        expect(simulator.failedAttempts).toBe(0);
      });
    }
  }
}
