import { decodeT1Block, encodeT1Block } from '@acr3901/iso7816';
import { expect, test, vi } from 'vitest';
import { T1Card } from '../src/usb/t1-card.js';

function t1Card() {
  const card = new T1Card({ ifsc: 254, crc: false });
  const exchange = vi.fn(async () => Uint8Array.of(0x90, 0));
  const sendBytes = async (bytes) => decodeT1Block(await card.answer(bytes, exchange), false);
  return { exchange, sendBytes, send: (block) => sendBytes(encodeT1Block(block, false)) };
}

test('refuses a chain that outgrows the longest APDU, and works again after RESYNCH', async () => {
  const { send, exchange } = t1Card();
  const inf = new Uint8Array(254);
  let taken = 0;
  while (taken < 300 && !(await send({ kind: 'I', ns: taken & 1, more: true, inf })).error) taken++;
  expect(taken).toBe(Math.floor(65544 / 254));
  expect(exchange).not.toHaveBeenCalled();

  await send({ kind: 'S', type: 'RESYNCH', response: false, inf: new Uint8Array() });
  const command = Uint8Array.of(0, 0x84, 0, 0);
  expect(await send({ kind: 'I', ns: 0, more: false, inf: command })).toMatchObject({ kind: 'I' });
  expect(exchange).toHaveBeenCalledExactlyOnceWith(command);
});

test.each([0, 255])('refuses the block size %i', async (size) => {
  const answer = await t1Card().sendBytes(Uint8Array.of(0, 0xc1, 1, size, 0xc0 ^ size));
  expect(answer.kind).toBe('R');
});
