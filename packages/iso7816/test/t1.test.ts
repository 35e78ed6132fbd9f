import { fromHex, toHex, xorChecksum } from '@acr3901/codec';
import { expect, test } from 'vitest';
import { T1Host } from '../src/index.js';

/**
 * Plays the card. Each step is the block expected from the host and the card's answer, both
 * without NAD and LRC; null is silence, and "!" damages the checksum.
 */
function play(steps, script: [string, string | null][]) {
  let step = steps.next();
  for (const [expected, answer] of script) {
    expect(step.done).toBe(false);
    expect(toHex(step.value.block.subarray(1, -1), ' ')).toBe(expected);
    const body = answer && fromHex(`00 ${answer.replace('!', '')}`);
    step = steps.next(
      body ? Uint8Array.of(...body, xorChecksum(body) ^ Number(answer.endsWith('!'))) : undefined,
    );
  }
  expect(step.done).toBe(true);
  return step.value && toHex(step.value);
}

const host = (ifsc = 32) => new T1Host({ ifsc, crc: false });

test('chains both ways, and carries the sequence numbers on', () => {
  const t1 = host(2);
  expect(
    play(t1.exchange(fromHex('0102030405')), [
      ['20 02 01 02', '90 00'],
      ['60 02 03 04', '80 00'],
      ['00 01 05', '20 01 90'],
      ['90 00', '40 01 00'],
    ]),
  ).toBe('9000');
  expect(play(t1.exchange(fromHex('06')), [['40 01 06', '00 02 6D 00']])).toBe('6D00');
});

test("adopts the card's block size in mid-chain", () => {
  expect(
    play(host(1).exchange(fromHex('010203')), [
      ['20 01 01', 'C1 01 10'],
      ['E1 01 10', '90 00'],
      ['40 02 02 03', '00 02 90 00'],
    ]),
  ).toBe('9000');
});

test('passes a waiting time extension on with its response only', () => {
  const steps = host().exchange(fromHex('01'));
  expect(steps.next().value.wtx).toBeUndefined();
  expect(steps.next(fromHex('00C30109CB')).value).toEqual({ block: fromHex('00E30109EB'), wtx: 9 });
  expect(steps.next(undefined).value.wtx).toBeUndefined();
});

test('asks again for a damaged block, and resends one that the card asks for', () => {
  expect(
    play(host().exchange(fromHex('01')), [
      ['00 01 01', '81 00'],
      ['00 01 01', '00 02 90 00!'],
      ['81 00', '00 02 90 00'],
    ]),
  ).toBe('9000');
});

test('a good block resets the count of failures, but not for ever', () => {
  const lost = [
    ['00 01 01', null],
    ['81 00', '80 00'],
  ];
  const damaged = [
    ['00 01 01', '00 02 90 00!'],
    ['81 00', null],
    ['81 00', '00 02 90 00'],
  ];
  expect(play(host().exchange(fromHex('01')), [...lost, ...damaged])).toBe('9000');
  const hopeless = [...lost, ...lost, ...lost, ['C0 00', 'E0 00']];
  expect(() => play(host().exchange(fromHex('01')), hopeless)).toThrow('could not exchange');
});

test('refuses a block beyond IFSD until that is raised', () => {
  const long = `00 21 ${'AA '.repeat(33)}`;
  expect(
    play(host().exchange(fromHex('01')), [
      ['00 01 01', long],
      ['82 00', '00 02 90 00'],
    ]),
  ).toBe('9000');
  const t1 = host();
  play(t1.negotiate(254), [
    ['C1 01 FE', null],
    ['C1 01 FE', 'E1 01 FE'],
  ]);
  expect(play(t1.exchange(fromHex('01')), [['00 01 01', long]])).toHaveLength(66);
});

test('resynchronises after three failures, and does not resend the APDU', () => {
  const t1 = host();
  play(t1.exchange(fromHex('01')), [['00 01 01', '00 02 90 00']]);
  const script = [
    ['40 01 02', null],
    ['91 00', null],
    ['91 00', null],
    ['C0 00', null],
    ['C0 00', 'E0 00'],
  ];
  expect(() => play(t1.exchange(fromHex('02')), script)).toThrow('may have run');
  expect(t1.inStep).toBe(true);
  expect(play(t1.exchange(fromHex('03')), [['00 01 03', '00 02 90 00']])).toBe('9000');
});

test('wants a reset if no good block ever came', () => {
  const t1 = host();
  expect(() =>
    play(t1.exchange(fromHex('01')), [
      ['00 01 01', null],
      ['81 00', null],
      ['81 00', null],
    ]),
  ).toThrow('could not exchange');
  expect(() => t1.exchange(fromHex('01')).next()).toThrow('Reset the card');
});

test("answers the card's abort and fails the APDU", () => {
  expect(() =>
    play(host().exchange(fromHex('01')), [
      ['00 01 01', 'C2 00'],
      ['E2 00', '90 00'],
      ['C0 00', 'E0 00'],
    ]),
  ).toThrow('aborted');
});

test('gives up on a card that asks for time for ever', () => {
  const steps = host().exchange(fromHex('01'));
  expect(() => {
    for (let i = 0; i < 20_000; i++) steps.next(fromHex('00C30109CB'));
  }).toThrow('could not exchange');
});
