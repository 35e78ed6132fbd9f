import { NOBLES } from '@acr3901-internal/testing/noble/bench';
import { describe } from 'vitest';
import { bareBluetooth, bareUsb, overNoble, overRelay, rawUsb } from './local-rigs.js';
import { situations } from './situations.js';

describe("the simulator's Bluetooth link", () => situations(bareBluetooth));
describe("the simulator's USB link", () => situations(bareUsb));
describe.each(NOBLES)('%s', (name) => situations(overNoble(name)));
describe('the relay', () => situations(overRelay));
describe.each(['short', 'extended', 'tpdu'] as const)('raw USB at %s level', (level) =>
  situations(rawUsb(level)),
);
