import { expect, test } from 'vitest';
import { Mutex } from '../src/mutex.js';

test('holders run one at a time and in order, past one that fails', async () => {
  const mutex = new Mutex();
  const log = [];
  const hold = (name) =>
    mutex.run(async () => {
      log.push(`${name} in`);
      await new Promise(setImmediate);
      log.push(`${name} out`);
      if (name === 'a') throw new Error(name);
      return name;
    });
  const outcomes = Promise.allSettled([hold('a'), hold('b')]);
  await mutex.idle;
  expect(log).toEqual(['a in', 'a out', 'b in', 'b out']);
  expect(await outcomes).toMatchObject([{ reason: { message: 'a' } }, { value: 'b' }]);
});
