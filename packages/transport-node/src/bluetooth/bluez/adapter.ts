import { Acr3901Error } from '@acr3901/types';
import { wait } from '@acr3901-internal/async/wait';
import { atMost, type Deadline } from '@acr3901-internal/link/deadline';
import { noAdapter } from '../errors.js';
import { Bus, REPLY_TIME } from './bus.js';
import { noBus, noSuchAdapter, poweredOff } from './errors.js';
import { ADAPTER, Objects } from './objects.js';

/** An adapter, for one search and the link that comes of it, on a bus connection of their own. */
export interface BluezAdapter {
  readonly bus: Bus;
  readonly objects: Objects;
  readonly path: string;
  /** Resolves if the adapter, bluetoothd or the bus goes. */
  readonly lost: Promise<Acr3901Error>;
  /** The bus connection lasts until every function that this returned has been called. */
  hold(): () => void;
}

/** The first LE adapter that is on. noble's variable chooses one, so that it holds on every stack. */
function chooseAdapter(objects: Objects): string {
  const wanted = process.env.NOBLE_HCI_DEVICE_ID;
  const adapters = objects
    .below('/org/bluez', ADAPTER)
    .filter((path) => !wanted || path.endsWith(`/hci${Number.parseInt(wanted, 10)}`))
    // Older versions of BlueZ do not list the roles.
    .filter((path) => objects.get(path)?.Roles?.includes('central') ?? true);
  if (adapters.length === 0) throw wanted ? noSuchAdapter() : noAdapter();
  const adapter = adapters.find((path) => objects.get(path)?.Powered);
  if (!adapter) throw poweredOff();
  return adapter;
}

export async function openAdapter(left: Deadline): Promise<BluezAdapter> {
  const bus = await Bus.open(left);
  try {
    const limits = atMost(REPLY_TIME, left());
    const objects = await wait(Objects.of(bus), 'Asking bluetoothd for its adapters', limits);
    const path = chooseAdapter(objects);
    const off = objects.until(() => !objects.get(path)?.Powered).then(poweredOff);
    let holders = 0;
    const hold = (): (() => void) => {
      holders++;
      return () => {
        if (--holders === 0) bus.close();
      };
    };
    return { bus, objects, path, lost: Promise.race([off, bus.lost]), hold };
  } catch (error) {
    bus.close();
    throw error instanceof Acr3901Error ? error : noBus(error);
  }
}
