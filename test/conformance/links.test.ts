import { linkContract } from '@acr3901-internal/testing/link-suite';
import { relayed } from '@acr3901-internal/testing/relay';
import { describe } from 'vitest';

describe('the simulator', () =>
  linkContract({ open: async (simulator) => simulator, connectsAtOnce: true }));

describe('the relay, over a WebSocket', () =>
  linkContract({ open: async (simulator) => (await relayed(simulator)).endpoint }));
