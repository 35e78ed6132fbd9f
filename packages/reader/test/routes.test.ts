import { openBluetooth, openUsb } from '@acr3901/reader';
import { readerSuite } from '@acr3901-internal/testing/reader/suite';
import { describe } from 'vitest';

describe('over Bluetooth', () => readerSuite((simulator) => openBluetooth(simulator)));

describe.each(['short', 'extended', 'tpdu'] as const)('over USB at the %s level', (level) =>
  readerSuite((simulator) => openUsb(simulator.usb(level)), { extended: level !== 'short' }),
);
