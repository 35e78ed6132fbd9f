import { describe } from 'vitest';
import { relayed } from '../../packages/relay/test/support.js';
import { linkContract } from './suite.js';

describe('the simulator', () =>
  linkContract({ open: async (simulator) => simulator, connectsAtOnce: true }));

describe('the relay, over a WebSocket', () =>
  linkContract({ open: async (simulator) => (await relayed(simulator)).endpoint }));
