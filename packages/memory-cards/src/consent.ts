import { Acr3901Error, type ErrorDetails } from '@acr3901/types';
import { describeRegion, hex, type Region } from './map.js';
import type { ConsentOptions } from './options.js';

/** What to do about an error, for people, and the name by which an app can say it otherwise. */
export type Advice = Pick<ErrorDetails, 'reason' | 'remedy'>;

export function requireConsent(
  options: ConsentOptions | undefined,
  consequence: string,
  otherwise?: string,
): void {
  if (options?.consent === true) return;
  throw new Acr3901Error('CONSENT_REQUIRED', consequence, {
    option: 'consent',
    remedy: `To go ahead, pass \`consent: true\`.${otherwise ? ` ${otherwise}` : ''}`,
  });
}

/** The refusal of cells that belong to another call. */
export function wrongCall(region: Region, address: number, advice: Advice): Acr3901Error {
  return new Acr3901Error(
    'CONSENT_REQUIRED',
    `Address ${hex(address)} belongs to the ${describeRegion(region)}, which this call leaves alone.`,
    { address, ...advice },
  );
}
