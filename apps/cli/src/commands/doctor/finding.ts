/** One check of the machine. A `note` is neither good nor bad, or does not apply. */
export interface Check {
  id: string;
  /** The route that needs it. Without one, it concerns them all. */
  route?: 'ble' | 'pcsc' | 'usb';
  status: 'ok' | 'problem' | 'note';
  seen: string;
  remedy?: string;
}

/** What the reader did on one open point. For `unobserved`, `seen` says why not. */
export interface Finding {
  id: string;
  status: 'agrees' | 'differs' | 'failed' | 'unobserved';
  assumed: string;
  seen: string;
}

export type Outcome = Pick<Finding, 'status' | 'seen'>;

export const judged = (agrees: boolean, seen: string): Outcome => ({
  status: agrees ? 'agrees' : 'differs',
  seen,
});

export const unobserved = (why: string): Outcome => ({ status: 'unobserved', seen: why });

export const distinct = (items: string[]): string => [...new Set(items)].join(', ');
