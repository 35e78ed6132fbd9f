import { fromHex, toHex } from '@acr3901/codec';
import { forwardReader, openRelaySocket, relayEndpoint } from '@acr3901/relay';
import { Acr3901Error } from '@acr3901/types';
import {
  byHand,
  never,
  relayed,
  scriptedEndpoint,
  socketPair,
  until,
} from '@acr3901-internal/testing/relay';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';

test('the server speaks version 1 of the wire format', async () => {
  const { near, far } = await socketPair();
  const forwarder = byHand(near);
  const connecting = relayEndpoint(far).connect();
  forwarder.send('01 20 00000001 00 6964 00 4E');
  const link = await connecting;
  const seen = [];
  const answers = Promise.all([
    link.subscribe('status', (value) => seen.push(toHex(value))),
    link.read('serial'),
    link.write(fromHex('70010071')),
  ]);
  for (const hex of ['01 23 00000001 02 5003', '01 22 00000001 02', '01 21 00000001 05 AB']) {
    forwarder.send(hex);
  }
  expect((await answers)[1]).toEqual(Uint8Array.of(0xab));
  await link.close();
  forwarder.send('01 00 00000000 00');
  await until(() => forwarder.received.length === 6);
  expect(forwarder.received).toEqual([
    '01100000000100',
    '01120000000102',
    '01110000000105',
    '0113000000010070010071',
    '01140000000100',
    '01010000000000',
  ]);
  expect({ id: link.id, name: link.name, seen }).toEqual({ id: 'id', name: 'N', seen: ['5003'] });
});

test('packets arrive in order with their boundaries, and a command takes one message', async () => {
  const local = scriptedEndpoint();
  const { endpoint, near } = await relayed(local);
  const link = await endpoint.connect();
  const { received } = byHand(near);
  const { written } = local.links[0];
  for (let i = 0; i < 14; i++) await link.write(new Uint8Array(20));
  await until(() => written.length === 14);
  expect(received).toHaveLength(1);

  const sizes = fc.oneof(fc.constant(20), fc.integer({ min: 1, max: 20 }));
  const examples = [[Array(60).fill(20)]];
  await fc.assert(
    fc.asyncProperty(fc.array(sizes, { maxLength: 60, size: 'max' }), async (lengths) => {
      written.length = 0;
      const packets = lengths.map((length, i) => new Uint8Array(length).fill(i));
      for (const packet of packets) await link.write(packet);
      await link.read('battery');
      await until(() => written.length >= packets.length);
      expect(written).toEqual(packets.map((packet) => toHex(packet)));
    }),
    { numRuns: 30, examples },
  );
  await expect(link.write(new Uint8Array(21))).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test('overlapping reads and subscriptions are all served', async () => {
  const local = scriptedEndpoint();
  const link = await (await relayed(local)).endpoint.connect();
  const values = await Promise.all(['serial', 'model', 'serial'].map((from) => link.read(from)));
  expect(values.map((value) => Buffer.from(value).toString())).toEqual([
    'the serial',
    'the model',
    'the serial',
  ]);
  const listeners = [vi.fn(), vi.fn()];
  for (const listener of listeners) await link.subscribe('battery', listener);
  local.links[0].listeners.battery(Uint8Array.of(9));
  await link.read('model');
  for (const listener of listeners) expect(listener.mock.calls).toEqual([[Uint8Array.of(9)]]);
});

test('a late message of one link does not reach the next', async () => {
  const { near, far } = await socketPair();
  const forwarder = byHand(near);
  const endpoint = relayEndpoint(far);
  await expect(endpoint.connect({ timeout: 5 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  const connecting = endpoint.connect();
  forwarder.send('01 20 00000001 00 31 00');
  forwarder.send('01 20 00000002 00 32 00');
  const link = await connecting;
  const seen = [];
  const subscribing = link.subscribe('response', (value) => seen.push(toHex(value)));
  for (const hex of ['01 23 00000001 01 AA', '01 24 00000001 00 00', '01 23 00000002 01 BB']) {
    forwarder.send(hex);
  }
  forwarder.send('01 22 00000002 01');
  await subscribing;
  expect([link.id, seen]).toEqual(['2', ['BB']]);
});

test('one socket carries successive links, and a late write stays behind', async () => {
  const local = scriptedEndpoint();
  const { endpoint, events, far } = await relayed(local);
  const first = await endpoint.connect();
  await expect(endpoint.connect()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  local.links[0].drop(new Acr3901Error('DISCONNECTED', 'Gone.'));
  expect(await first.closed).toMatchObject({ code: 'DISCONNECTED' });
  const second = await endpoint.connect();
  await second.write(new Uint8Array(20));
  await second.close();
  const third = await endpoint.connect();
  far.send(fromHex('01 13 00000002 00 AA'));
  await third.read('model');
  expect(local.links.map(({ open, written }) => [open, written.length])).toEqual([
    [false, 0],
    [false, 0],
    [true, 0],
  ]);
  expect(events.map(({ type }) => type).join()).toBe('connected,lost,connected,released,connected');
});

test('an aborted connect reaches the local endpoint, and a link that comes late is closed', async () => {
  const local = scriptedEndpoint();
  const abort = new AbortController();
  const { endpoint } = await relayed({
    async connect({ signal }) {
      if (!abort.signal.aborted) {
        abort.abort();
        await until(() => signal.aborted);
      }
      return local.connect();
    },
  });
  await expect(endpoint.connect(abort)).rejects.toMatchObject({ code: 'ABORTED' });
  await endpoint.connect();
  expect(local.links.map(({ open }) => open)).toEqual([false, true]);
});

test('failures cross as a code from a short list, without their text', async () => {
  const failing = (code) => () => Promise.reject(new Acr3901Error(code, 'private'));
  const connect = vi
    .fn(
      scriptedEndpoint({ read: failing('UNSUPPORTED'), subscribe: failing('UNAVAILABLE') }).connect,
    )
    .mockImplementationOnce(failing('NOT_FOUND'))
    .mockImplementationOnce(failing('READER_LOCKED'));
  const { endpoint, events } = await relayed({ connect });
  await expect(endpoint.connect()).rejects.toMatchObject({
    code: 'NOT_FOUND',
    message: expect.not.stringContaining('private'),
  });
  await expect(endpoint.connect()).rejects.toMatchObject({ code: 'DISCONNECTED' });
  const link = await endpoint.connect();
  await expect(link.read('model')).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  await expect(link.subscribe('status', () => {})).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  expect(events[0].error.message).toBe('private');
});

test('a reader with another serial number is let go before anything is written', async () => {
  const local = scriptedEndpoint();
  const wrong = await relayed(local, { server: { serial: 'RR305-1' } });
  await expect(wrong.endpoint.connect()).rejects.toThrow('is the serial, not RR305-1');
  await until(() => !local.links[0].open);
  const right = await relayed(local, { server: { serial: 'the serial' } });
  expect((await right.endpoint.connect()).id).toBe('reader-1');
});

test('names lose their control characters and are cut to size', async () => {
  const local = scriptedEndpoint({ id: 'a\0\n\x1b[2J', name: 'é'.repeat(400) });
  const link = await (await relayed(local)).endpoint.connect();
  expect([link.id, link.name]).toEqual(['a???[2J', 'é'.repeat(127)]);
});

test.each(['endpoint', 'forwarding'])('closing the %s ends everything', async (side) => {
  const local = scriptedEndpoint({ read: never });
  const relay = await relayed(local);
  const link = await relay.endpoint.connect();
  const reading = expect(link.read('model')).rejects.toMatchObject({ code: 'DISCONNECTED' });
  await relay[side].close();
  expect(await relay.endpoint.closed).toBeUndefined();
  expect(await relay.forwarding.closed).toBeUndefined();
  await reading;
  expect(local.links[0].open).toBe(false);
  await expect(relay.endpoint.connect()).rejects.toMatchObject({ code: 'DISCONNECTED' });
});

test("the server's reason for closing reaches the forwarder", async () => {
  const { near, far } = await socketPair();
  const forwarding = forwardReader(near, scriptedEndpoint());
  far.close(4100, 'Come back\ntomorrow');
  expect((await forwarding.closed).message).toContain('Come back?tomorrow');
  expect(await forwardReader(near, scriptedEndpoint()).closed).toMatchObject({
    code: 'DISCONNECTED',
  });
});

test('openRelaySocket sends the token as a subprotocol and refuses unsafe addresses', () => {
  const Socket = vi.fn();
  const open = (url, options?) => () => openRelaySocket(url, { WebSocket: Socket, ...options });
  open('wss://a.example/x', { token: 't-1' })();
  open('ws://a.example', { allowInsecure: true })();
  open('ws://[::1]:1')();
  expect(open('ws://a.example')).toThrow(/Use wss/);
  expect(open('ws://127.0.0.1.example')).toThrow(/Use wss/);
  // Each of these leads elsewhere than it seems to.
  for (const url of ['ws://localhost@a.example', 'ws://localhost:1@a.example/']) {
    expect(open(url)).toThrow(/Use wss/);
  }
  for (const url of ['ws://a.example\\@localhost', 'wss://a.example/#x', 'wss://a.example:99999']) {
    expect(open(url)).toThrow(/must be/);
  }
  expect(open('https://a.example')).toThrow(/must be/);
  expect(open('nonsense', { WebSocket })).toThrow(/must be/);
  expect(open('wss://a.example', { token: 'a b' })).toThrow(/token/);
  expect(Socket.mock.calls).toEqual([
    ['wss://a.example/x', ['acr3901-relay', 'bearer.t-1']],
    ['ws://a.example/', ['acr3901-relay']],
    ['ws://[::1]:1/', ['acr3901-relay']],
  ]);
});
