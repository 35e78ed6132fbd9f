import { Acr3901Error } from '@acr3901/types';
import { checkSignal, wait } from '@acr3901-internal/async/wait';
import type { Deadline } from '@acr3901-internal/link/deadline';
import type { Driver, RadioState } from './driver.js';
import { radioError, unavailable } from './errors.js';
import { SharedScan } from './shared-scan.js';
import { bestEffort, pause } from './waits.js';

const POLL_TIME = 100;
const RECHECK_TIME = 500;
const WHAT = 'Starting Bluetooth';

const radios = new WeakMap<object, Radio>();

/** The phone's Bluetooth, as all the endpoints and scans over one library share it. */
export class Radio {
  readonly driver: Driver;
  readonly scan: SharedScan;
  /** The ids with a connection, made or under way. */
  readonly inUse = new Set<string>();
  /** By id, the end of the last connection. */
  readonly disconnections = new Map<string, Promise<unknown>>();
  #asking?: Promise<RadioState>;

  private constructor(driver: Driver) {
    this.driver = driver;
    this.scan = new SharedScan(driver);
  }

  static of<Library extends object>(library: Library, drive: (library: Library) => Driver): Radio {
    const radio = radios.get(library) ?? new Radio(drive(library));
    radios.set(library, radio);
    return radio;
  }

  /** iOS knows nothing at first, nor for as long as its permission prompt is open. */
  async ready(left: Deadline): Promise<void> {
    checkSignal(WHAT, left().signal);
    for (;;) {
      const state = await wait(this.#state(), WHAT, left());
      if (state === 'on') return;
      if (state !== 'starting') throw unavailable(state);
      if (left(0.5).timeout < POLL_TIME) {
        throw new Acr3901Error('UNAVAILABLE', 'Bluetooth did not start.', {
          remedy: 'Answer the permission prompt, or turn Bluetooth off and on.',
        });
      }
      await pause(POLL_TIME, WHAT, left().signal);
    }
  }

  /** Throws if Bluetooth has gone since `ready`, which the libraries report as silence. */
  async recheck(left: Deadline): Promise<void> {
    const state = await bestEffort(this.#state(), Math.min(RECHECK_TIME, left(0.5).timeout));
    if (state && state !== 'on' && state !== 'starting') throw unavailable(state);
  }

  /** One question at a time: on iOS, starting a library twice drops its connections. */
  #state(): Promise<RadioState> {
    this.#asking ??= this.driver
      .state()
      .catch((cause: unknown) => Promise.reject(radioError(this.driver, WHAT, cause)))
      .finally(() => {
        this.#asking = undefined;
      });
    return this.#asking;
  }
}
