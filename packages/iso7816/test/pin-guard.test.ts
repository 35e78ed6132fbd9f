import { fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { expect, test } from 'vitest';
import { PinGuard } from '../src/index.js';
import { parseScript, runScript } from '../src/script.js';

async function before(command, answer = '63C1') {
  const sent = [];
  const exchange = async (bytes) => sent.push(toHex(bytes)) && fromHex(answer);
  const error = await new PinGuard().before({ exchange }, fromHex(command)).catch((e) => e);
  return [error?.code, ...sent];
}

test.each([
  ['VERIFY', '0020008101AA', ['CONSENT_REQUIRED', '00200081']],
  ['a change on channel 1', '0124008002AABB', ['CONSENT_REQUIRED', '01200080']],
  ['a PUK', '002C008002AABB', ['CONSENT_REQUIRED']],
  ['secure messaging', '0C20008001AA', ['CONSENT_REQUIRED']],
  ["a maker's class", '8020070001AA', ['CONSENT_REQUIRED']],
  ['a code for a chip of unknown type', 'FF20000003AABBCC', ['CONSENT_REQUIRED']],
  ['a header without its PIN', '0020008004', ['INVALID_ARGUMENT']],
  ['a new PIN alone', '0024018001AA', [undefined]],
  ['a query', '0020008000', [undefined]],
])('with one attempt left: %s', async (_, command, expected) => {
  expect(await before(command)).toEqual(expected);
});

test('a card that does not count aloud needs consent', async () => {
  expect((await before('0020008001AA', '6700'))[0]).toBe('CONSENT_REQUIRED');
});

test('a script goes on after a wrong PIN only if it expects the refusal', async () => {
  const run = (expected) =>
    runScript(isoCard(), parseScript(`002000800439393939\n${expected}`, { format: 'acs' }));
  await run('63 CX');
  await expect(run('XX XX')).rejects.toMatchObject({ code: 'WRONG_CODE', line: 1 });
});
