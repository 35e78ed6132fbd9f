import { fromHex, toHex } from '@acr3901/codec';
import { memoryMap, openMemoryCard } from '@acr3901/memory-cards';
import { fixture } from '@acr3901-internal/testing/needs';
import { expect, test } from 'vitest';
import { protectionCommand } from '../src/drivers/protected.js';
import { consent, memoryChip, patchedChip, wire } from './support.js';

const { vectors } = fixture('memory-cards.json');

const blank = (card) => 'FF'.repeat(card.map.codeLength);
const flat = (card, { zone = 0, address }) => zone * card.map.regions[0].length + address;
const secureCode = (card) => ({ kind: 'write', set: card.map.type === 3 ? 1 : 7, value: 'FFFFFF' });

async function unlock(card) {
  if (card.map.configuration) await card.presentPassword(secureCode(card));
  else if (card.map.codeLength) await card.presentCode(blank(card));
}

const eraseZone =
  (counted) =>
  (card, { zone, key }) =>
    card.eraseZone({ zone, key, counted, code: 'FFFF' }, consent);
const authenticate = (card, { challenge = '010203040506', ...options }) =>
  card.authenticate(challenge, options);

/** The public call that must send each vector's command. */
const calls = {
  selectCardType: () => {},
  selectPageSize: (card, { pageSize }) => card.selectPageSize(pageSize),
  read: (card, args) => card.read(flat(card, args), args.length, { force: true }),
  async write(card, args) {
    if (card.map.type === 5 && args.address === 0x3fe) return card.changeCode('FFFF', args.data);
    await unlock(card);
    await card.write(flat(card, args), args.data);
  },
  readConfiguration: (card, { address, length }) => card.readConfiguration(address, length),
  async writeConfiguration(card, { address, data }) {
    await unlock(card);
    await card.writeConfiguration(address, data, consent);
  },
  readFuses: (card) => card.readFuses(),
  async writeFuses(card, { address, data }) {
    await unlock(card);
    await card.writeFuses({ expected: 0x06, payload: data, address }, consent);
  },
  verifyPassword: (card, { kind, set, password }) =>
    card.presentPassword({ kind, set, value: password }),
  initializeAuthentication: (card, { random }) => card.initializeAuthentication(random),
  async verifyAuthentication(card, { challenge }) {
    // The simulated cipher's Q1 is the XOR of the seed, all ones, with Ci and Q0.
    const cryptogram = await card.readConfiguration(card.map.type === 3 ? 0x20 : 0x28, 8);
    await card.initializeAuthentication(fromHex(challenge).map((byte, i) => ~byte ^ cryptogram[i]));
    await card.verifyAuthentication(challenge);
  },
  readErrorCounter: (card) => card.readErrorCounter(),
  readProtectionBits: (card, { address = 0, count = 32 }) => card.readProtection(address, count),
  async writeProtection(card, { address, data }) {
    await unlock(card);
    await card.protect(address, data, consent);
  },
  presentCode: (card, { code }) => card.presentCode(code, consent),
  changeCode: (card, { code }) => card.changeCode(blank(card), code),
  writeOneByte: (card, { address, value, ...mode }) =>
    card.writeByte(address, value, { ...mode, ...consent }),
  authenticate,
  getAuthenticationResponse: authenticate,
  eraseScratchPad: (card, { address }) => card.eraseScratchPad(address, consent),
  verifyUserCode: (card, { code }) => card.presentCode(code),
  verifyMemoryCode: (card, { code }) =>
    card.eraseApplicationArea({ code: 'FFFF', memoryCode: code }, consent),
  eraseNonApplicationZone: (card, { address }) => card.eraseWord(address),
  eraseApplicationZoneWithErase: eraseZone(false),
  eraseApplicationZoneWithWriteAndErase: eraseZone(true),
  verifySecurityCode: (card, { code }) => card.presentCode(code),
  blowFuse: (card, { fuse }) => card.blowFuse(fuse, 'FFFF', consent),
};

/** A chip on which the vector's command has something to do. */
function chipFor({ card: model, operation, arguments: args, apdu }) {
  if (/^verify(User|Security)Code/.test(operation)) return memoryChip(model, { code: args.code });
  if (operation === 'writeProtection') {
    return patchedChip(model, { memory: { [args.address]: args.data } });
  }
  if (!/^(eraseApplication|verifyMemory)/.test(operation)) return memoryChip(model);
  const keyAddress = fromHex(apdu)[3];
  const memory = { [keyAddress - 1]: `00 ${args.key ?? args.code}` };
  if (operation.endsWith('WithErase')) {
    const { address, length } = memoryMap(model).regions.find(({ kind }) => kind === 'fuse');
    memory[address] = '00'.repeat(length);
  }
  return patchedChip(model, { memory });
}

// The drivers avoid these two on purpose; each has a test of its own below.
const isMistake = (vector) => vector.operation === 'raw';
const isUnaligned = (vector) =>
  vector.operation === 'readProtectionBits' && vector.arguments.address % 8 > 0;

test.each(
  vectors
    .filter((vector) => !isMistake(vector) && !isUnaligned(vector))
    .map((vector) => [vector.card, vector.operation, vector.apdu, vector.response ?? '', vector]),
)('%s %s: %s -> %s', async (model, operation, apdu, response, vector) => {
  const { expected = {} } = vector;
  const chip = chipFor(vector);
  const channel = wire(chip);
  channel.intercept = (sent) => {
    if (sent !== apdu || !response) return undefined;
    chip.exchange(fromHex(sent));
    return response;
  };
  const card = await openMemoryCard(channel, model);
  if (operation !== 'selectCardType') channel.sent.length = 0;
  const result = await Promise.resolve(calls[operation](card, vector.arguments)).catch((e) => e);

  expect(channel.sent.filter((sent) => sent === apdu)).toHaveLength(1);
  const code = { rejected: 'WRONG_CODE', locked: 'CARD_LOCKED' }[expected.outcome];
  if (code) expect(result).toMatchObject({ code, attemptsLeft: expected.triesLeft });
  else expect(result).not.toBeInstanceOf(Error);
  if (expected.outcome === 'read-back-needed') {
    expect(channel.sent[channel.sent.indexOf(apdu) + 1]).toMatch(/^FF B/);
  }
  if (expected.protected) expect(result).toEqual(expected.protected);
  if (/^read(Configuration)?$/.test(operation) && response) {
    expect(toHex(result, ' ')).toBe(expected.data ?? response.slice(0, -6));
  }
  if (expected.triesLeft && !code) {
    chip.memory.set(operation === 'read' ? result : [], vector.arguments.address);
    expect((await card.readErrorCounter()).attemptsLeft).toBe(expected.triesLeft);
  }
});

test('an unaligned protection read is encoded as traced, but the driver aligns it', async () => {
  const [{ card: model, arguments: args, apdu, expected }] = vectors.filter(isUnaligned);
  expect(toHex(protectionCommand({ address: args.address, length: args.count }), ' ')).toBe(apdu);
  const channel = wire(memoryChip(model));
  const card = await openMemoryCard(channel, model);
  expect(await card.readProtection(args.address, args.count)).toEqual(expected.protected);
  expect(channel.sent.at(-1)).toBe('FF B2 00 18 02');
});

test('the traced mistake, an address in P1 and no code, is neither made nor missed', async () => {
  const [{ card: model, apdu }] = vectors.filter(isMistake);
  const channel = wire(memoryChip(model));
  const card = await openMemoryCard(channel, model);
  await expect(card.write(0x40, apdu.slice(15))).rejects.toMatchObject({ code: 'VERIFY_FAILED' });
  await expect(card.write(0x4000, apdu.slice(15))).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
  });
  expect(channel.starting('FF D0')).toEqual(['FF D0 00 40 04 06 02 06 02']);
});
