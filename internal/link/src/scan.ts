import { checkInteger } from '@acr3901/codec';
import { MAX_DELAY, startTimer, type Timer } from '@acr3901-internal/async/timers';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import { type Advertisement, isReader, merge } from './advertisement.js';

const SCAN_TIME = 5000;
/** How long to listen on after a match, for a second match or for the packet with the name. */
const LINGER_TIME = 1500;

/**
 * Starts a stack's scan, and returns the function that stops it. It calls `onDevice` with a plain
 * object for each packet of any device, and `fail` if the scan cannot start or go on.
 */
export type Scanner<Device extends Advertisement> = (
  onDevice: (device: Device) => void,
  fail: (error: Error) => void,
) => () => void;

export interface Scan<Device> {
  time: number;
  signal?: AbortSignal;
  /**
   * Ends the scan soon after the first reader that it accepts. If that can only be one, the scan
   * ends as soon as its name is known.
   */
  until?: { accepts(reader: Device): boolean; unique: boolean };
}

export const checkScanTime = (scanTime: number = SCAN_TIME): number =>
  checkInteger('scanTime', scanTime, 1, MAX_DELAY);

const strength = ({ rssi }: Advertisement): number => rssi ?? Number.MIN_SAFE_INTEGER;

/** Every device heard, reader or not, strongest first. */
export async function scan<Device extends Advertisement>(
  scanner: Scanner<Device>,
  { time, signal, until }: Scan<Device>,
): Promise<Device[]> {
  const what = 'The Bluetooth scan';
  checkSignal(what, signal);
  const heard = new Map<string, Device>();
  let limit: Timer | undefined;
  let lingering: Timer | undefined;
  let stop = (): void => {};
  const over = new Promise<void>((resolve, reject) => {
    limit = startTimer(time, resolve);
    stop = scanner((packet) => {
      const device = merge(heard.get(packet.id), packet);
      heard.set(device.id, device);
      if (!isReader(device) || !until?.accepts(device)) return;
      if (until.unique && device.name) resolve();
      else lingering ??= startTimer(LINGER_TIME, resolve);
    }, reject);
  });
  try {
    await wait(over, what, { signal });
  } finally {
    stop();
    clearTimeout(limit);
    clearTimeout(lingering);
  }
  return [...heard.values()].sort((a, b) => strength(b) - strength(a));
}
