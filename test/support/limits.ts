import { expect, test } from 'vitest';

/**
 * Tries each limit at its value and just past it. `take` makes an input of the given size, and
 * returns the size that came through.
 */
export function testLimits(limits) {
  test.each(Object.keys(limits))('%s passes at its limit, and not past it', async (name) => {
    const { limit, refusal, take } = limits[name];
    expect(await take(limit)).toBe(limit);
    await expect(async () => take(limit + 1)).rejects.toThrow(refusal);
  });
}
