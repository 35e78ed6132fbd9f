import { fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { watchedCard } from '@acr3901-internal/testing/cards';
import { thrownBy } from '@acr3901-internal/testing/properties';
import { describe, expect, test } from 'vitest';
import { parseScript, runScript } from '../src/script.js';

const parse = (text, format = 'scriptor') =>
  [...parseScript(text, { source: 'a.txt', format })].map((step) =>
    step.reset ? [step.line, 'reset'] : [step.line, toHex(step.command)],
  );

describe('reading a script', () => {
  test.each([
    '0084000008',
    '00:84:00:00:08',
    '0x00, 0X84,0x00,0x00,0x08,',
    '0084 \\ // more\n000008 // reset',
    '0084 \\ # more\n000008',
  ])('takes %j', (text) => expect(parse(text)).toEqual([[1, '0084000008']]));

  test.each([
    ['scriptor', '00 84 00 00 08\n\t00 8G', 2, 6, 'not a hex digit'],
    ['scriptor', '00 84 0 00 08', 1, 7, 'odd number'],
    ['scriptor', '00 84 \\\n 00 00\u200b08', 2, 7, 'U+200B'],
    ['scriptor', '00 84 \\ 00 00', 1, 7, 'only at its end'],
    ['scriptor', '00 84 00 00 \\\n\n', 1, 13, 'no more hex'],
    ['scriptor', '00 84 00 00 \\\nreset', 1, 13, 'no more hex'],
    ['scriptor', '  00 A4 00 00 02 3F', 1, 3, 'Lc announces 2'],
    ['scriptor', '; Select', 1, 1, "format: 'acs'"],
    ['scriptor', '0084000008\n90 00', 2, 1, "format: 'acs'"],
    ['scriptor', '0084000008\n0\x000\x00', 2, 2, 'two encodings'],
    ['scriptor', `${'00'.repeat(40_000)}\\\n`.repeat(2), 1, 1, 'at most 65544'],
    ['acs', '0084000008\n90 00\n0084000008 ; last', 3, 1, 'No expected response'],
    ['acs', '0084000008\n90', 2, 1, 'status word'],
    ['acs', '0084000008\nXX X 90 00', 2, 4, 'odd number'],
    ['acs', '00 84 00 00 XX\n90 00', 1, 13, 'not a hex digit'],
  ])('in %s format places fault %#', (format, text, line, column, cause) => {
    expect(() => parse(text, format)).toThrow(`a.txt, line ${line}, column ${column}: `);
    expect(() => parse(text, format)).toThrow(cause);
    expect(thrownBy(() => parse(text, format))).toMatchObject({
      code: 'INVALID_ARGUMENT',
      line,
      column,
    });
  });
});

test('an ACS script gives its expectations, and must hold a step', () => {
  const script = parseScript('// a\n0084000001 ; b\n0x 9X 00 // c\nexit\n?', { format: 'acs' });
  expect(script).toHaveLength(1);
  expect([...script]).toEqual([
    { line: 2, command: fromHex('0084000001'), expected: { line: 3, pattern: '0X9X00' } },
  ]);
  expect(parseScript('# none')).toHaveLength(0);
  expect(() => parseScript('; none', { format: 'acs' })).toThrow('no command');
  expect(() => parseScript('', { format: 'ACS' })).toThrow('scriptor or acs');
});

describe('running a script', () => {
  const acs = (...lines) => parseScript(lines.join('\n'), { format: 'acs' });

  test('reports each step before and after, and follows 61xx only if told', async () => {
    const events = [];
    const options = {
      onStep: ({ line }) => events.push(line),
      onResult: ({ sw, atr }) => events.push(sw ?? atr),
    };
    const card = isoCard({ protocol: 0 });
    const script = parseScript('80EE000001AA\nreset');
    expect(await runScript(card, script, options)).toBe(card);
    await runScript(card, script, { ...options, follow: true });
    expect(events).toEqual([1, 0x6101, 2, card.atr, 1, 0x9000, 2, card.atr]);
  });

  test('goes on with the card that a reset gives', async () => {
    const second = watchedCard();
    const first = { ...watchedCard(), reset: async () => second };
    expect(await runScript(first, parseScript('reset\n0084000001'))).toBe(second);
    expect([first.seen, second.seen]).toEqual([[], ['0084000001']]);
  });

  test('sends nothing to a channel that could not take a later reset', async () => {
    const { exchange, seen } = watchedCard();
    await expect(runScript({ exchange }, parseScript('0084000001\nreset'))).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      line: 2,
    });
    expect(seen).toEqual([]);
  });

  test('stops at the first mismatch, with the line of the expectation', async () => {
    const card = watchedCard();
    const script = acs(
      '0084000001',
      'XX 9000',
      '80EE000001AB00',
      'AX 6X00',
      '0084000001',
      'XX 9000',
    );
    await expect(runScript(card, script)).rejects.toMatchObject({ code: 'MISMATCH', line: 4 });
    expect(card.seen).toHaveLength(2);
  });

  test("adds the line to a channel's failure, and keeps its parts", async () => {
    const failure = new Acr3901Error('TIMEOUT', 'Mute.', { outcomeUnknown: true, remedy: 'Wait.' });
    const channel = { exchange: () => Promise.reject(failure) };
    await expect(runScript(channel, parseScript('\n0084000001'))).rejects.toMatchObject({
      code: 'TIMEOUT',
      outcomeUnknown: true,
      line: 2,
      message: 'The script, line 2: Mute. Wait.',
    });
  });
});
