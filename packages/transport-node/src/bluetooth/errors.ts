import { Acr3901Error } from '@acr3901/types';
import { textOf } from '@acr3901-internal/link/errors';

export const noAdapter = (cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'No Bluetooth Low Energy adapter was found.', {
    cause,
    reason: 'no-adapter',
    remedy: 'Plug one in and start the program again, or connect the reader by USB.',
  });

export const switchedOff = (remedy: string): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'The Bluetooth adapter is switched off or unplugged.', {
    reason: 'bluetooth-off',
    remedy,
  });

export const noPermission = (remedy: string, cause?: unknown): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', 'No permission to use the Bluetooth adapter.', {
    cause,
    reason: 'no-permission',
    remedy,
  });

export const scanRefused = (cause: unknown, advice = ''): Acr3901Error =>
  new Acr3901Error('UNAVAILABLE', `The Bluetooth adapter refused to scan (${textOf(cause)}).`, {
    cause,
    reason: 'scan-refused',
    remedy:
      `Check that it supports Bluetooth Low Energy, and turn Bluetooth off and on again. ${advice}`.trim(),
  });
