import { writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import { damagedJson, damagedText, runs } from './properties.js';

export const KEY = 'C0DE5AC0DE5BC0DE5CC0DE5DC0DE5EC0';
export const expectNoKey = (error) => expect(inspect(error)).not.toMatch(/C0.?DE.?5|DE.?5..?C0/i);
/** Not even a message can be made of this. */
export const UNPRINTABLE = { toString: '' };

/** A JSON file with a wrong field, or with damage to its text. */
export const damagedFile = (sound) =>
  fc.oneof(damagedJson(sound).map(JSON.stringify), damagedText(fc.constant(JSON.stringify(sound))));

/** Writes each content to `path` in turn, and calls `check` with it. */
export const withEach = (path, contents, count, check, examples = []) =>
  fc.assert(
    fc.asyncProperty(contents, async (content) => {
      writeFileSync(path, content);
      await check(content);
    }),
    { ...runs(count), examples: examples.map((content) => [content]) },
  );
