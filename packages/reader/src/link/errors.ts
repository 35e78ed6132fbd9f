import { Acr3901Error, type ErrorDetails } from '@acr3901/types';
import type { Expiry } from '../calls/reply-timer.js';

export const readerClosed = (): Acr3901Error =>
  new Acr3901Error('DISCONNECTED', 'The reader was closed.', {
    reason: 'closed',
    remedy: 'Open it again.',
  });

export const reconnectionOff = (): Acr3901Error =>
  new Acr3901Error('DISCONNECTED', 'The link to the reader is lost, and reconnection is off.', {
    option: 'reconnect',
    remedy: 'Open the reader again.',
  });

export const anotherReader = (): Acr3901Error =>
  new Acr3901Error('NOT_FOUND', 'Another reader answered in place of the one that was opened.', {
    reason: 'another-reader',
    remedy: 'Bring the first one back, or open the other by itself.',
  });

export function noReply({ option, ms }: Expiry, advice?: ErrorDetails): Acr3901Error {
  if (option === 'commandLimit') {
    return new Acr3901Error('TIMEOUT', `The card did not finish the command within ${ms} ms.`, {
      option,
      remedy: 'If it really needs longer, raise commandLimit.',
    });
  }
  return new Acr3901Error('TIMEOUT', `The reader did not answer within ${ms} ms.`, {
    remedy: 'Check that it is on and within reach, or allow a longer timeout.',
    ...advice,
  });
}
