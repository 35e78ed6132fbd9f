import { concatBytes, encodeFrame, fragment, fromHex } from '@acr3901/codec';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import {
  byHand,
  never,
  relayed,
  scriptedEndpoint,
  socketPair,
  until,
} from '@acr3901-internal/testing/relay';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

describe('the server closes, and its other connection goes on, after', () => {
  test.each([
    ['an empty message', ''],
    ['a short header', '01 23 0000'],
    ['an unknown type', '01 7F 00000001 00'],
    ['a message that only a server sends', '01 13 00000001 00 AA'],
    ['a wrong subject', '01 23 00000001 05 AA'],
    ['an oversized value', `01 23 00000001 01 ${'AA'.repeat(513)}`],
    ['a notification without a subscription', '01 23 00000001 02 5003'],
    ['an answer to nothing', '01 21 00000001 05 AA'],
    ['a second identity', '01 20 00000001 00 31 00'],
    ['a link not yet opened', '01 24 00000002 00 00'],
    ['another version', '02 00 00000000 00', 'UNSUPPORTED', 4001],
  ])('%s', async (_, hex, code = 'PROTOCOL', closeCode = 4000) => {
    const bystander = await (await relayed(scriptedEndpoint())).endpoint.connect();
    const { endpoint, near, forwarding } = await relayed(scriptedEndpoint());
    const link = await endpoint.connect();
    await link.subscribe('response', () => {});
    const forwarder = byHand(near);
    forwarder.send(hex);
    expect(await link.closed).toMatchObject({ code });
    expect(await forwarder.closeCode).toBe(closeCode);
    expect(await forwarding.closed).toMatchObject({ code: 'DISCONNECTED' });
    expect(await bystander.read('model')).toHaveLength(9);
  });
});

test.each([
  ['text', (socket) => socket.send('hello'), /not binary/],
  ['an empty id', (socket) => socket.send(fromHex('01 20 00000001 00 00')), /identity/],
  ['a broken WebSocket frame', (socket) => socket.send(Buffer.of(0xff), { binary: false }), /UTF/],
  [
    'a flood',
    (socket) => Array.from({ length: 1100 }, () => socket.send(fromHex('01 00 00000000 00'))),
    /flood/,
  ],
])('the server closes after %s', async (_, misbehave, message) => {
  const { near, far } = await socketPair();
  const endpoint = relayEndpoint(far);
  misbehave(near);
  await expect(endpoint.connect()).rejects.toThrow(message);
  expect((await endpoint.closed).message).toMatch(message);
});

test('a listener that throws closes its socket and not the process', async () => {
  const local = scriptedEndpoint();
  const { endpoint } = await relayed(local);
  const cause = new Error('Bug');
  await (await endpoint.connect()).subscribe('status', () => {
    throw cause;
  });
  local.links[0].listeners.status(Uint8Array.of(1));
  expect(await endpoint.closed).toMatchObject({ code: 'PROTOCOL', cause });
});

test.each([
  ['a second connect', ['01 10 00000002 00']],
  ['a message that only a forwarder sends', ['01 23 00000001 01 AA']],
  ['an empty write', ['01 13 00000001 00']],
  ['a link not yet opened', ['01 14 00000002 00']],
  ['a repeated request', ['01 11 00000001 05', '01 11 00000001 05']],
  ['more packets than the reader takes', Array(11).fill(`01 13 00000001 00 ${'00'.repeat(500)}`)],
])('the forwarder closes and frees the reader after %s', async (_, messages) => {
  const local = scriptedEndpoint({ read: never, write: never });
  const { endpoint, far, forwarding } = await relayed(local);
  await endpoint.connect();
  for (const hex of messages) far.send(fromHex(hex));
  expect(await forwarding.closed).toMatchObject({ code: 'PROTOCOL' });
  expect(local.links[0].open).toBe(false);
});

test('a side that stops taking messages is dropped', async () => {
  const { endpoint, far } = await relayed(scriptedEndpoint());
  const link = await endpoint.connect();
  vi.spyOn(far, 'bufferedAmount', 'get').mockReturnValue(70_000);
  await link.write(Uint8Array.of(1));
  expect((await endpoint.closed).message).toMatch(/stopped taking/);
});

test.each([
  ['server', (socket) => relayEndpoint(socket)],
  ['forwarder', (socket) => forwardReader(socket, scriptedEndpoint())],
])('the %s pings a silent side, and closes only if no pong comes', async (_, start) => {
  const { near, far } = await socketPair();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const other = byHand(near);
  const side = start(far);
  const next = (socket) => new Promise((resolve) => socket.once('message', resolve));
  for (let round = 0; round < 3; round++) {
    vi.advanceTimersByTime(30_000);
    await next(near);
    other.send('01 01 00000000 00');
    await next(far);
  }
  expect(other.received).toEqual(Array(3).fill('01000000000000'));
  vi.advanceTimersByTime(45_000);
  expect(await side.closed).toMatchObject({ code: 'TIMEOUT' });
  expect(vi.getTimerCount()).toBe(0);
});

describe("the forwarder guards the reader's attempts", () => {
  const proof = encodeFrame({ type: 0x71, payload: new Uint8Array(32) });
  const accepted = encodeFrame({ type: 0x21, payload: new Uint8Array(16) });
  const refused = encodeFrame({ type: 0xa1, payload: Uint8Array.of(8) });
  const damaged = encodeFrame({ type: 0xa1, payload: Uint8Array.of(1) });
  const moreTime = encodeFrame({ type: 0x18, payload: Uint8Array.of(0, 1) });

  test.each([
    ['a refusal', [refused]],
    ['two proofs that got no answer', [undefined, undefined]],
    ['three of a key that had worked', [accepted, undefined, undefined, undefined]],
    ['three that came damaged', [accepted, damaged, damaged, damaged]],
    ['a refusal of a key that had worked', [accepted, undefined, accepted, refused]],
    ['a refusal that follows a time extension', [accepted, concatBytes(moreTime, refused)]],
    ['a refusal, but not after a slow success', [concatBytes(moreTime, accepted), refused]],
  ])('after %s', async (_, verdicts) => {
    const local = scriptedEndpoint();
    const { endpoint, forwarding } = await relayed(local);
    for (const verdict of verdicts) {
      const link = await endpoint.connect();
      await link.subscribe('response', () => {});
      for (const packet of fragment(proof)) await link.write(packet);
      await until(() => local.links.at(-1).written.length === 2);
      if (verdict) local.links.at(-1).listeners.response(verdict);
      await link.close();
    }
    const link = await endpoint.connect();
    for (const byte of proof) await link.write(Uint8Array.of(byte));
    await expect(link.read('model')).rejects.toMatchObject({ code: 'DISCONNECTED' });
    expect(await forwarding.closed).toMatchObject({ code: 'AUTH_FAILED' });
    expect(local.links.at(-1).written.length).toBeLessThan(3);
  });

  test('across the sockets of one endpoint', async () => {
    const local = scriptedEndpoint();
    for (let socket = 0; socket < 3; socket++) {
      const { endpoint, forwarding } = await relayed(local);
      const link = await endpoint.connect();
      for (const packet of fragment(proof)) await link.write(packet);
      if (socket === 2) expect(await forwarding.closed).toMatchObject({ code: 'AUTH_FAILED' });
      else await until(() => local.links.at(-1).written.length === 2).then(forwarding.close);
    }
    expect(local.links.map(({ written }) => written.length)).toEqual([2, 2, 0]);
  });
});
