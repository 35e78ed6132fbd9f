import { describe } from 'vitest';
import { app, PHONES } from './phone/libraries.js';
import { hurry } from './phone/time.js';
import { linkContract } from './suite.js';

describe.each(PHONES)('$name', (kind) => {
  let current: ReturnType<typeof app>;
  linkContract({
    async open(simulator) {
      hurry();
      current = app(kind, [{ endpoint: simulator, serial: '001234', name: simulator.name }]);
      return current.endpoint();
    },
    held: () => current.emitter.size + current.phone.scans.length,
  });
});
