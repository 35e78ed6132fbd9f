import { expect, test, vi } from 'vitest';
import { Acr3901Error, hasCode } from '../src/index.js';

test('the message is the problem and then the remedy, also in a copy', () => {
  const error = new Acr3901Error('UNAVAILABLE', 'Bluetooth is off.', { remedy: 'Switch it on.' });
  for (const each of [error, new Acr3901Error(error.code, error.message, { ...error })]) {
    expect(each.message).toBe('Bluetooth is off. Switch it on.');
    expect([each.problem, each.remedy]).toEqual(['Bluetooth is off.', 'Switch it on.']);
  }
  expect(new Acr3901Error('TIMEOUT', 'Late.').problem).toBe('Late.');
});

test('instanceof holds across copies of the class, and still tells subclasses apart', async () => {
  vi.resetModules();
  const { Acr3901Error: Copy } = await import('../src/index.js');
  class Special extends Acr3901Error {}
  expect(Copy).not.toBe(Acr3901Error);
  expect(hasCode(new Copy('TIMEOUT', ''), 'ABORTED', 'TIMEOUT')).toBe(true);
  expect(new Special('TIMEOUT', '')).toBeInstanceOf(Copy);
  expect(new Special('TIMEOUT', '')).toBeInstanceOf(Special);
  expect(new Acr3901Error('TIMEOUT', '')).not.toBeInstanceOf(Special);
  for (const other of [new Error(), { code: 'TIMEOUT' }, null, undefined, 'text']) {
    expect((other as object) instanceof Acr3901Error).toBe(false);
  }
});
