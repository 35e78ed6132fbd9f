import type { CardDisplay } from '../../card-driver.js';

/** A SIM or USIM. */
export interface Sim {
  type: 'sim';
  application?: 'usim' | 'gsm';
  iccid?: string;
  providerName?: string;
  imsi?: string;
  /** Whether the PIN guards the IMSI, which is then absent. */
  pinRequired?: boolean;
}

export const display: CardDisplay<Sim> = {
  title: 'SIM card',
  labels: { iccid: 'ICCID', imsi: 'IMSI', pinRequired: 'PIN required' },
};
