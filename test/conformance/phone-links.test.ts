import { linkContract } from '@acr3901-internal/testing/link-suite';
import { app, PHONES } from '@acr3901-internal/testing/phone/libraries';
import { hurry } from '@acr3901-internal/testing/phone/time';
import { describe } from 'vitest';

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
