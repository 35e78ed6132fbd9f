import { runDay } from '@acr3901-internal/testing/day';
import { expect, test } from 'vitest';

// `npm run bench -- day` has 20,000 visitors, and weighs the heap.
test.each(['bluetooth', 'usb'])(
  'over %s, a watch gives every visitor who stays exactly once',
  { timeout: 300_000 },
  async (route) => {
    const { faults, counts } = await runDay(route, 2000, 3901);
    expect(faults).toEqual([]);
    const kinds = [
      'bounce',
      'swap',
      'hasty',
      'drop',
      'switch-off',
      ...(route === 'usb' ? [] : ['sleep']),
    ];
    expect(kinds.filter((kind) => !(counts[kind] > 50))).toEqual([]);
    expect(counts.given).toBeGreaterThanOrEqual(counts.stayed);
  },
);
