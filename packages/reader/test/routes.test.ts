import { openBluetooth, openUsb } from '@acr3901/reader';
import { describe } from 'vitest';
import { readerSuite } from '../../../test/support/reader-suite.js';

describe('over Bluetooth', () => readerSuite((simulator) => openBluetooth(simulator)));

describe.each(['short', 'extended', 'tpdu'] as const)('over USB at the %s level', (level) =>
  readerSuite((simulator) => openUsb(simulator.usb(level)), { extended: level !== 'short' }),
);
