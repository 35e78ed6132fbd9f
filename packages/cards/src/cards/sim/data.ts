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
  fields: {
    application: { words: { usim: 'USIM', gsm: 'GSM' }, technical: true },
    iccid: { label: 'Card number (ICCID)' },
    providerName: { label: 'Provider' },
    imsi: { label: 'IMSI', technical: true },
    pinRequired: { label: 'PIN required' },
  },
};
