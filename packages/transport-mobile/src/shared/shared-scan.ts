import { Acr3901Error } from '@acr3901/types';
import { type Advertisement, cleanName, isReader } from '@acr3901-internal/link/advertisement';
import { type Deadline, startDeadline } from '@acr3901-internal/link/deadline';
import type { Scanner } from '@acr3901-internal/link/scan';
import type { Driver } from './driver.js';
import { radioError } from './errors.js';
import { isIosId } from './ids.js';
import { bestEffort, pause } from './waits.js';

/** Android silences an app's sixth scan in 30 s. The extra second covers its later clock. */
const ANDROID_LIMIT = { starts: 5, time: 31_000 };
const STOP_TIME = 1000;
const WHAT = 'The Bluetooth scan';

interface Listener {
  onDevice(device: Advertisement): void;
  fail(error: Error): void;
}

/** A library has one scan for the whole app, so all our searches share it. */
export class SharedScan {
  /** Resolves when the last scan has stopped. */
  stopped: Promise<unknown> = Promise.resolve();
  /** Known only once a device has been heard. */
  onIos = false;
  /** The names that readers have advertised, by id. The system's may be from long ago. */
  readonly names = new Map<string, string | undefined>();
  readonly #driver: Driver;
  readonly #listeners = new Set<Listener>();
  /** For each of the latest starts, the time until Android forgets it. */
  #starts: Deadline[] = [];
  #stop?: () => Promise<unknown>;

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  /** Waits until a scan may start, if that leaves the caller half of its time. */
  async scanner(left: Deadline): Promise<Scanner<Advertisement>> {
    await this.stopped;
    const delay = this.#delay();
    const { timeout, signal } = left(0.5);
    if (delay > timeout) {
      throw new Acr3901Error('UNAVAILABLE', 'Android allows an app five scans in 30 seconds.', {
        reason: 'scan-limit',
        remedy: `Try again in ${Math.ceil(delay / 1000)} s, or connect by id, which needs no scan.`,
      });
    }
    if (delay > 0) await pause(delay, WHAT, signal);
    return (onDevice, fail) => this.#join({ onDevice, fail });
  }

  #delay(): number {
    const free = this.onIos || this.#stop || this.#starts.length < ANDROID_LIMIT.starts;
    return free ? 0 : this.#starts[0]().timeout;
  }

  #join(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.#stop ??= this.#start();
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size > 0 || !this.#stop) return;
      this.stopped = bestEffort(this.#stop(), STOP_TIME);
      this.#stop = undefined;
    };
  }

  #start(): () => Promise<unknown> {
    const { starts, time } = ANDROID_LIMIT;
    this.#starts = [...this.#starts, startDeadline({ timeout: time })].slice(-starts);
    return this.#driver.scan(
      ({ localName, ...device }) => {
        this.onIos = isIosId(device.id);
        // Not every packet has the advertised name, and a cached one must not replace it.
        const advertised = cleanName(localName) ?? this.names.get(device.id);
        if (isReader({ id: device.id, name: advertised })) this.names.set(device.id, advertised);
        for (const { onDevice } of this.#listeners)
          onDevice({ ...device, name: advertised ?? device.name });
      },
      (cause) => {
        for (const { fail } of this.#listeners) fail(radioError(this.#driver, WHAT, cause));
      },
    );
  }
}
