import { EventEmitter } from 'node:events';
import { pattern } from '@acr3901-internal/testing/cards';
import { testLimits } from '@acr3901-internal/testing/limits';
import { VpcdLink } from '../src/vpcd.js';

testLimits({
  'an answer to vpcd': {
    limit: 65_535,
    refusal: 'at most 65535',
    take(size) {
      const sent = [];
      const write = (bytes) => sent.push(bytes);
      new VpcdLink(Object.assign(new EventEmitter(), { setNoDelay() {}, write })).answer(
        pattern(size),
      );
      return 256 * sent[0][0] + sent[0][1];
    },
  },
});
