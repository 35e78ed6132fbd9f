import { setTimeout as sleep } from 'node:timers/promises';
import { describeWith } from '@acr3901-internal/testing/needs';
import { Pcscd } from '@acr3901-internal/testing/pcsc/pcscd';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { expectWorking, numbered } from './calls.js';
import { overPcsc, pcscMissing } from './pcsc-rig.js';
import { failure, situation } from './rig.js';
import { situations } from './situations.js';

describeWith('pcscd and libccid', pcscMissing(), () => {
  let pcscd: Pcscd;
  beforeAll(async () => {
    pcscd = await Pcscd.create();
  });
  afterAll(() => pcscd.close());

  const rig = overPcsc(() => pcscd);
  situations(rig);

  situation(rig, 'a new endpoint waits for what a closed one left in the driver', async (scene) => {
    const old = await scene.open();
    const held = scene.inserted.holdNext();
    const call = failure((await old.connect()).exchange(numbered(1)));
    await held.reached;
    const reader = await scene.open();
    await Promise.all([old.close(), call]);
    const connecting = reader.connect();
    await sleep(200);
    held.release();
    const card = await connecting;
    for (let round = 0; round < 5; round++) await expectWorking(card);
  });

  // The driver gets its extensions in real time, while minutes pass for the Reader.
  situation(
    rig,
    'a command takes minutes, with time extensions',
    async ({ open, wire, extend }) => {
      const card = await (await open()).connect();
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
      onTestFinished(() => void vi.useRealTimers());
      const sent = new Promise((resolve) => {
        wire.onWrite = ([type]) => type === 0x6f && resolve(wire.fallSilent());
      });
      const reply = card.transmit(numbered(1));
      await sent;
      for (let minute = 0; minute < 8; minute++) {
        extend();
        await sleep(20);
        vi.advanceTimersByTime(60_000);
      }
      vi.useRealTimers();
      wire.speakLate();
      expect((await reply).data).toEqual(Uint8Array.of(1));
    },
  );

  // With escapes allowed, the Reader suite has this case.
  situation(
    overPcsc(() => pcscd, { escapes: false }),
    'a firmware query with no card names the setting that forbids it',
    async ({ open }) => {
      const reader = await open();
      const { code, message } = await failure(reader.firmwareVersion());
      expect([code, message]).toEqual(['UNSUPPORTED', expect.stringMatching(/ifdDriverOptions/)]);
      expect(await reader.presence()).toBe('absent');
    },
    () => ({ card: undefined }),
  );
});
