import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { readBinary, select } from '@acr3901/iso7816';
import { isoCard } from '@acr3901/simulator';
import { echo, nextEvent, pattern } from '@acr3901-internal/testing/cards';
import { expect, vi } from 'vitest';
import { expectWorking, numbered } from './calls.js';
import { failure, type Rig, situation } from './rig.js';

/** Each ends in padding. Big5's second bytes include a backslash, and neither is valid UTF-8. */
const TEXTS = {
  big5: ['B35C A55C BB5C', '許功蓋'],
  'tis-620': ['CAC1 AAD2 C2', 'สมชาย'],
};
const padded = (hex: string) => concatBytes(fromHex(hex), new Uint8Array(300)).slice(0, 300);

export function traffic(rig: Rig) {
  const bluetooth = rig.link === 'bluetooth';

  situation(rig, '50 APDUs and a question to the reader at once', async (scene) => {
    const reader = await scene.open();
    const card = await reader.connect();
    const numbers = Array.from({ length: 50 }, (_, n) => n);
    const order: number[] = [];
    const send = async (n: number) => order.push((await card.transmit(numbered(n))).data[0]);
    const early = numbers.slice(0, 25).map(send);
    const question = bluetooth ? reader.battery() : reader.firmwareVersion();
    const late = numbers.slice(25).map(send);
    await early[3];
    // Subscribing is the one operation that does not wait in the queue.
    const battery = bluetooth && nextEvent(reader, 'battery');
    await Promise.all([...early, ...late]);
    expect(order).toEqual(numbers);
    expect(scene.inserted.seen).toEqual(numbers.map((n) => toHex(numbered(n))));
    expect(bluetooth ? (await question).state : await question).toMatch(/^(sufficient|V1.23)$/);
    if (!bluetooth) return;
    await vi.waitUntil(() => scene.wire.steps.includes('subscribe battery'), { timeout: 30_000 });
    await reader.battery();
    scene.simulator.setBattery(0xff);
    expect((await battery).state).toBe('usb');
  });

  const files = Object.values(TEXTS).map(([hex], id) => ({ id: 0x201 + id, data: padded(hex) }));
  for (const protocol of [0, 1] as const) {
    const play = async ({ open }) => {
      const card = await (await open()).connect();
      for (const [i, [encoding, [hex, text]]] of Object.entries(TEXTS).entries()) {
        await select(card, { file: files[i].id });
        const bytes = await readBinary(card);
        expect(bytes).toEqual(padded(hex));
        expect(new TextDecoder(encoding).decode(bytes).replaceAll('\0', '')).toBe(text);
      }
    };
    situation(rig, `NUL-padded Big5 and TIS-620 arrive intact on T=${protocol}`, play, () => ({
      card: isoCard({ protocol, files }),
    }));
  }

  for (const firmware of bluetooth ? ['V1.19', 'V1.20'] : ['V1.23']) {
    const refused = rig.shortApdusOnly || firmware === 'V1.19';
    const play = async ({ open, inserted, wire }) => {
      const card = await (await open()).connect();
      // Long both ways, only outwards, and only inwards.
      const commands = [
        echo(pattern(700)),
        concatBytes(fromHex('80 EE 00 00 00 01 00'), pattern(256)),
        fromHex('00 B0 81 00 00 04 00'),
      ];
      for (const command of commands) {
        const before = wire.steps.length;
        if (refused) {
          const error = await failure(card.exchange(command));
          expect([error.code, error.message]).toEqual([
            'UNSUPPORTED',
            expect.stringMatching(/261/),
          ]);
          expect(error.outcomeUnknown).toBeFalsy();
          expect(wire.steps).toHaveLength(before);
        } else {
          expect(toHex(await card.exchange(command))).toBe(toHex(isoCard().exchange(command)));
          expect(inserted.seen.at(-1)).toBe(toHex(command));
        }
      }
      await expectWorking(card);
    };
    const name = `extended APDUs on ${firmware} are ${refused ? 'refused unsent' : 'carried whole'}`;
    situation(rig, name, play, () => ({ firmware }));
  }

  // The driver hides time extensions: see pcsc.test.ts.
  if (rig.link !== 'pcsc') {
    situation(rig, 'a command takes minutes, with time extensions', async (scene) => {
      const card = await (await scene.open()).connect();
      // Eight minutes; in real time, scaled down to more than any one extension grants.
      const [count, ms, timeout] = rig.realTime ? [9, 500, 2000] : [12, 40_000, undefined];
      scene.simulator.inject({ type: 'time-extension', multipliers: Array(count).fill(2), ms });
      const start = performance.now();
      expect((await card.transmit(numbered(1), { timeout })).data).toEqual(Uint8Array.of(1));
      expect(performance.now() - start).toBeGreaterThan((count - 1) * ms);
      await expectWorking(card);
    });
  }

  if (!bluetooth) return;

  situation(rig, '261 bytes cross a stack that cuts writes at 20', async (scene) => {
    const card = await (await scene.open()).connect();
    expect((await card.transmit(echo(pattern(255)))).data).toEqual(pattern(255));
    expect(scene.inserted.seen.map((hex) => hex.length / 2)).toEqual([261]);
    expect(scene.wire.longestWrite).toBe(20);
  });
}
