import { expect, test } from 'vitest';
import { TraceLog } from '../src/model/trace-log.js';

function savedAfter(commands) {
  const log = new TraceLog();
  for (let i = 0; i < commands; i++) {
    log.add({
      time: i,
      layer: 'apdu',
      direction: 'out',
      summary: 'command',
      hex: `#${i}`,
      redacted: false,
    });
    log.add({
      time: i,
      layer: 'apdu',
      direction: 'in',
      summary: 'answer',
      hex: '90 00',
      redacted: false,
    });
  }
  return log.toText();
}

test('a saved trace holds every command of a long job', () => {
  const text = savedAfter(2000);
  expect(text.match(/#\d+/g)).toEqual(Array.from({ length: 2000 }, (_, i) => `#${i}`));
  expect(text).not.toContain('Missing');
});

test('a trace that has outgrown its limit says what is missing', () => {
  const text = savedAfter(5003);
  expect(text).toMatch(/^Missing: 3 earlier commands/);
  expect(text.match(/#\d+/)[0]).toBe('#3');
});
