import { createDecipheriv, createHash } from 'node:crypto';
import { concatBytes, FrameAssembler } from '@acr3901/codec';
import { openBluetooth } from '@acr3901/reader';
import { forwardReader, relayEndpoint } from '@acr3901/relay';
import { createCard, SimulatedReader } from '@acr3901/simulator';
import { socketPair } from '@acr3901-internal/testing/relay';
import { expect, test } from 'vitest';

const HEADER = 7;
const WRITE = 0x13;
const NOTIFICATION = 0x23;
const RESPONSE = 1;

const seeded = (label, length) =>
  createHash('shake256', { outputLength: length }).update(label).digest();

function decrypt(key, data) {
  return createDecipheriv('aes-128-cbc', key, Buffer.alloc(16)).setAutoPadding(false).update(data);
}

/** Whether any 8 bytes in a row of `secret` occur in `traffic`, as they are or as hex or base64. */
function reveals(traffic, secret) {
  const bytes = Buffer.from(secret);
  return Array.from({ length: Math.max(1, bytes.length - 7) }, (_, i) => bytes.subarray(i, i + 8))
    .flatMap((piece) => {
      const hex = piece.toString('hex');
      return [piece, hex, hex.toUpperCase(), piece.toString('base64').slice(0, 8)];
    })
    .some((form) => traffic.includes(form));
}

test('relay traffic holds no key and no plain APDU, across a reconnection', async () => {
  const masterKey = seeded('key', 16);
  const simulator = new SimulatedReader({ masterKey, card: createCard('iso') });
  const { near, far } = await socketPair();
  const [down, up] = [near, far].map((socket) => {
    const messages = [];
    socket.on('message', (data) => messages.push(Buffer.from(data)));
    return messages;
  });
  forwardReader(near, simulator);
  const reader = await openBluetooth(relayEndpoint(far), { masterKey, ledger: simulator.ledger });

  const plain = [];
  for (const round of ['first', 'second']) {
    const card = await reader.connect();
    const commands = [
      concatBytes([0x80, 0xee, 0, 0, 255], seeded(round, 255), [0]),
      concatBytes([0x00, 0x20, 0, 0x80, 4], Buffer.from('1234')),
    ];
    const answers = await Promise.all(commands.map((command) => card.exchange(command)));
    expect(answers.map((answer) => answer.length)).toEqual([257, 2]);
    plain.push(card.atr, ...commands, answers[0]);
    const lost = new Promise((resolve) => reader.on('disconnected', resolve));
    simulator.dropLink();
    await lost;
  }
  await reader.close();

  // The packets joined up again, so that a secret cut in two by a header is still found.
  const joined = (messages, wanted) =>
    Buffer.concat(messages.filter(wanted).map((message) => message.subarray(HEADER)));
  const streams = [
    joined(down, (message) => message[1] === WRITE),
    joined(up, (message) => message[1] === NOTIFICATION && message[6] === RESPONSE),
  ];
  const [sent, received] = streams.map((stream) => new FrameAssembler().push(stream));
  const payloads = (frames, type) =>
    frames.filter((frame) => frame[0] === type).map((frame) => frame.subarray(3, -1));
  const randoms = [0x20, 0x21].map((type) =>
    payloads(received, type).map((payload) => decrypt(masterKey, payload)),
  );
  const sessionKeys = randoms[0].map((readers, i) =>
    Buffer.concat([readers.subarray(0, 8), randoms[1][i].subarray(0, 8)]),
  );
  expect(sessionKeys).toHaveLength(2);

  const traffic = Buffer.concat([...down, ...up, ...streams]);
  const secrets = [masterKey, ...sessionKeys, ...randoms.flat(), ...plain];
  expect(secrets.filter((secret) => reveals(traffic, secret))).toEqual([]);

  // The control: with the session keys, the same search finds every APDU in the same recording.
  const envelopes = [...payloads(sent, 0x72), ...payloads(received, 0x22)];
  const opened = Buffer.concat(sessionKeys.flatMap((key) => envelopes.map((e) => decrypt(key, e))));
  expect(plain.filter((secret) => !reveals(opened, secret))).toEqual([]);
});

test('after a time-out the same socket carries a new link', async () => {
  const simulator = new SimulatedReader({ card: createCard('iso') });
  const { near, far } = await socketPair();
  forwardReader(near, simulator);
  const reader = await openBluetooth(relayEndpoint(far), { ledger: simulator.ledger });
  const card = await reader.connect();
  simulator.inject({ type: 'lose-reply' });
  await expect(card.transmit('80EE000001AA00', { timeout: 200 })).rejects.toMatchObject({
    code: 'TIMEOUT',
    outcomeUnknown: true,
  });
  const { data } = await (await reader.connect()).transmit('80EE000001BB00');
  expect(data).toEqual(Uint8Array.of(0xbb));
  await reader.close();
});
