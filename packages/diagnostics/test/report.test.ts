import { SimulatedReader } from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { expect, test } from 'vitest';
import { anonymize, examineBluetooth, examinePcsc, formatReport } from '../src/index.js';
import { mask } from '../src/redact.js';

const failing = (error) => ({ connect: () => Promise.reject(error) });

test('the report is plain data, and its text is ASCII whatever the reader says', async () => {
  const simulator = new SimulatedReader({ firmware: 'V1.2\x1b[2J' });
  const machine = [
    { id: 'browser', status: 'note', seen: 'a\u202eb', remedy: 'Update it.\nThen reload.' },
  ];
  const report = await examineBluetooth(simulator, { simulated: true, machine });
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  expect(report).toMatchObject({ route: 'sim', simulated: true, machine });
  const text = formatReport(report).join('\n');
  expect(text).not.toMatch(/[^\n -~]/);
  expect(text).toMatch(
    /a\\u202eb\n +to do: Update it\.\n +Then reload.*V1\.2\\u001b\[2J.*No key was tried.*simulated/s,
  );
});

test.each([
  [new Acr3901Error('NOT_FOUND', 'Only "Ada" is near.'), 'NOT_FOUND', /awake, in range/],
  [
    new Acr3901Error('INVALID_ARGUMENT', '"Ada" or "Bob"?', { reason: 'several-readers' }),
    'INVALID_ARGUMENT',
    /Several readers/,
  ],
  [new Error('/srv/Ada/socket is closed'), 'UNAVAILABLE', /~\/socket/],
])('a failure to connect is in the report, and names nobody: %s', async (error, code, text) => {
  const report = await examineBluetooth(failing(error), { home: '/srv/Ada' });
  expect(report).toMatchObject({ route: 'ble', reader: [], error: { code } });
  expect(formatReport(report).at(-1)).toMatch(text);
  expect(JSON.stringify(report)).not.toContain('Ada');
});

test('a malformed key is refused before the reader is touched', async () => {
  await expect(examineBluetooth(failing(new Error()), { masterKey: 'FF' })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
  });
});

test.each([
  ['ACS ACR3901U ICC Reader', 4, 'Allow them.'],
  ['Other Reader', 0, 'not an ACR3901'],
])('over PC/SC, %s is sent %i escapes, which the driver blocks', async (name, count, advice) => {
  let escapes = 0;
  const slot = {
    id: name,
    name,
    closed: new Promise(() => {}),
    close: async () => {},
    subscribe() {},
    presence: async () => 'absent',
    async escape() {
      escapes++;
      throw new Acr3901Error('UNSUPPORTED', 'No.', {
        reason: 'escapes-blocked',
        remedy: 'Allow them.',
      });
    },
  };
  const report = await examinePcsc({ connect: async () => slot });
  expect(report).toMatchObject({ error: undefined, advice: expect.stringContaining(advice) });
  expect(report.reader.filter(({ status }) => status !== 'unobserved')).toMatchObject([
    { id: 'presence' },
  ]);
  expect(escapes).toBe(count);
});

test.each([
  ['open /home/ada/key and C:\\Users\\ada\\key', 'open ~/key and ~\\key'],
  ['C0:FF:EE:00:12:34 (c0ffee001234) RR305-001234', '(hidden) ((hidden)) RR305-(hidden)'],
  [
    'No /org/bluez/hci0/dev_C0_FF_EE_00_12_34/service0010',
    'No /org/bluez/hci0/(hidden)/service0010',
  ],
  ['No answer within 600000 ms.', 'No answer within 600000 ms.'],
])('%s is scrubbed', (text, clean) => {
  expect(anonymize(text)).toBe(clean);
});

test('a name keeps only its model and its form', () => {
  expect(['ACR3901U-S1-001234', 'Ada 7\x1b'].map(mask)).toEqual(['ACR3901U-S1-######', 'xxx #x']);
});
