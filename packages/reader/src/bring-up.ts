import { DEFAULT_FI_DI } from '@acr3901/ccid';
import { type AtrSettings, atrSettings } from '@acr3901/iso7816';
import { hasCode } from '@acr3901/types';
import type { PoweredCard } from './link/driver.js';

export interface BringUpSteps {
  /** Powers the card from cold. Empty for a mute memory card. */
  activate(): Promise<Uint8Array>;
  /** Agrees on a protocol and returns it. `fiDi` is set on the second try. */
  configure(atr: AtrSettings, fiDi?: number): Promise<number>;
}

/** The protocol that a card speaks when nothing is negotiated. */
export const defaultProtocol = (atr: AtrSettings): number =>
  atr.specificProtocol ?? atr.protocols[0];

/** Whether the card works as it is, so that refused parameters do no harm. */
export const needsNoPps = (atr: AtrSettings, fiDi: number): boolean =>
  atr.specificProtocol !== undefined || (atr.protocols.length === 1 && fiDi === DEFAULT_FI_DI);

/** Powers and configures a card. If its speed is refused, starts over once at the default speed. */
export async function bringUp(steps: BringUpSteps, fiDi?: number): Promise<PoweredCard> {
  const atr = await steps.activate();
  const parsed = atrSettings(atr);
  if (atr.length === 0 || !parsed.protocols.some((protocol) => protocol < 2)) return { atr };
  try {
    return { atr, protocol: await steps.configure(parsed, fiDi) };
  } catch (error) {
    if (fiDi || !hasCode(error, 'READER_ERROR')) throw error;
    return bringUp(steps, DEFAULT_FI_DI);
  }
}
