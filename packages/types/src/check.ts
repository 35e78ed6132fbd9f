/** One check of the machine that a program runs on. A `note` is neither good nor bad, or does not apply. */
export interface MachineCheck {
  id: string;
  /** The route that needs it. Without one, it concerns them all. */
  route?: 'ble' | 'pcsc' | 'usb';
  status: 'ok' | 'problem' | 'note';
  seen: string;
  remedy?: string;
}
