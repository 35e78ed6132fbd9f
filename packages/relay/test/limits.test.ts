import { MAX_MESSAGE_SIZE } from '@acr3901/relay';
import { pattern } from '@acr3901-internal/testing/cards';
import { testLimits } from '@acr3901-internal/testing/limits';
import { expect } from 'vitest';
import { decodeMessage, encodeMessage } from '../src/wire.js';

testLimits({
  'a relay message': {
    limit: 519,
    refusal: 'message of 520 bytes',
    take(size) {
      expect(MAX_MESSAGE_SIZE).toBe(519);
      const { buffer } = encodeMessage({ type: 'write', link: 1, payload: pattern(size - 7) });
      return 7 + decodeMessage(buffer, 'server').payload.length;
    },
  },
});
