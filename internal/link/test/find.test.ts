import { GATT } from '@acr3901/types';
import { fakeClock } from '@acr3901-internal/testing/clock';
import { expect, test } from 'vitest';
import { cleanName } from '../src/advertisement.js';
import { startDeadline } from '../src/deadline.js';
import { findReader, listReaders } from '../src/find.js';

const NAME = 'ACR3901U-S1-001234';

/** Reports the packets at once, and counts how often it is stopped. */
function scannerOf(...packets) {
  const scanner = (hear) => {
    packets.forEach(hear);
    return () => scanner.stops++;
  };
  scanner.stops = 0;
  return scanner;
}

test("a device's packets add up", async () => {
  const scanner = scannerOf(
    { id: 'a', rssi: -70 },
    { id: 'a', name: NAME, rssi: -60 },
    { id: 'a', name: null, rssi: 127 },
  );
  const { run } = fakeClock();
  expect(await run(listReaders(scanner, 100))).toEqual([{ id: 'a', name: NAME, rssi: -60 }]);
  expect(scanner.stops).toBe(1);
});

test('a name cannot steer a terminal', () => {
  expect(cleanName(' ACR\x1b[2J\x9b é\0')).toBe('ACR[2J é');
  expect(cleanName('\0\0')).toBeUndefined();
});

test('an empty search says that the reader is LE only, and keeps names out of `problem`', async () => {
  const { run } = fakeClock();
  const finding = findReader(
    scannerOf({ id: 'a', name: NAME }),
    { id: 'b' },
    100,
    startDeadline({}),
  );
  await expect(run(finding)).rejects.toMatchObject({
    code: 'NOT_FOUND',
    problem: 'No Bluetooth reader matching "b" was found.',
    remedy: expect.stringMatching(/\(LE\) only.*In range: ACR3901U-S1-001234 \(a\)/),
  });
});

test('a search by id waits for the name, which may come in a later packet, and no longer', async () => {
  const { run } = fakeClock();
  const scanner = (hear) => {
    hear({ id: 'a', services: [GATT.services.command] });
    setTimeout(() => hear({ id: 'a', name: NAME }), 200);
    return () => {};
  };
  const finding = findReader(scanner, { id: 'a' }, 5000, startDeadline({}));
  expect(await run(finding, 250)).toMatchObject({ name: NAME });
});
