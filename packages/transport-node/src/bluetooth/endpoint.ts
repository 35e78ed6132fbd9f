import { Acr3901Error, type CallOptions, type Endpoint, type GattLink } from '@acr3901/types';
import { wait } from '@acr3901-internal/link/wait';
import { type Adapter, adapterFor, type Budget, budget } from './adapter.js';
import { connect } from './connect.js';
import { nobleForm, type Peripheral } from './noble.js';
import { checkScanTime, nameOf, scan } from './scan.js';

const CONNECT_TIMEOUT = 30_000;
/** How long to go on listening for a second match after the first. */
const RIVAL_TIME = 1500;
/** How the names of ACS's other readers start, such as ACR1255U-J1 and AMR220-C1. */
const ACS_MODEL = /^A[CM]R\d/i;

export interface NobleEndpointOptions {
  /** The reader's name, the digits that end its name, or its id or address, in any case. */
  name?: string;
  /** The reader's id, as `scanBluetooth` gives it, or its address. */
  id?: string;
  /** A noble instance, such as @stoprocent/noble's. By default @abandonware/noble is loaded. */
  noble?: object;
  /** The longest search, in milliseconds. Default 5000; cut short to fit the call's `timeout`. */
  scanTime?: number;
}

type Choice = Pick<NobleEndpointOptions, 'name' | 'id'>;

/**
 * A reader over Bluetooth. With neither `name` nor `id` it must be the only one in range. After
 * the first connection the endpoint connects to that reader and no other.
 *
 * @example
 * const reader = await openBluetooth(nobleEndpoint({ name: '001234' }));
 */
export function nobleEndpoint(options: NobleEndpointOptions = {}): Endpoint<GattLink> {
  let choice: Choice = { name: options.name, id: options.id };
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = budget({ timeout, signal });
      const scanTime = checkScanTime(options.scanTime);
      checkChoice(choice);
      const adapter = adapterFor(options.noble, signal);
      return adapter.use(left, async () => {
        const reader = await find(adapter, choice, scanTime, left);
        // Many adapters refuse to connect while they scan.
        await wait(adapter.tidied, 'Ending the scan', left());
        const link = await connect(adapter, reader, left);
        choice = { id: link.id };
        return link;
      });
    },
  };
}

/** An empty string, as from an unset variable, must not come to mean "any reader". */
function checkChoice(choice: Choice): void {
  for (const [option, value] of Object.entries(choice)) {
    if (value === undefined || (typeof value === 'string' && nobleForm(value) !== '')) continue;
    throw new Acr3901Error('INVALID_ARGUMENT', `The reader's ${option} must be text, not empty.`);
  }
}

const hasId = (reader: Peripheral, id: string): boolean =>
  [reader.id, reader.address].some((own) => own && nobleForm(own) === nobleForm(id));

function hasName(reader: Peripheral, name: string): boolean {
  const own = nameOf(reader)?.toLowerCase() ?? '';
  return own === name.toLowerCase() || (/^\d+$/.test(name) && own.endsWith(name));
}

const list = (readers: Peripheral[]): string =>
  readers.map((reader) => `${nameOf(reader) ?? 'unnamed'} (${reader.id})`).join(', ');

async function find(
  adapter: Adapter,
  { name, id }: Choice,
  scanTime: number,
  left: Budget,
): Promise<Peripheral> {
  const accept = (reader: Peripheral): boolean =>
    (id === undefined || hasId(reader, id)) &&
    (name === undefined || hasName(reader, name) || hasId(reader, name));
  // Half of the time is kept for connecting, or for reporting NOT_FOUND before the caller gives up.
  const { timeout, signal } = left(0.5);
  const time = Math.min(scanTime, timeout);
  const linger = id === undefined ? RIVAL_TIME : 0;
  const others = new Map<string, Peripheral>();
  const onOther = (device: Peripheral): void => {
    const named = (id ?? name) !== undefined && accept(device);
    if (named || ACS_MODEL.test(nameOf(device) ?? '')) others.set(device.id, device);
  };
  const heard = await scan(adapter, { time, signal, accept, linger, onOther });
  // A reader's first packet may lack its name.
  for (const reader of heard) others.delete(reader.id);
  const matches = heard.filter(accept);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new Acr3901Error(
      'INVALID_ARGUMENT',
      `Several readers are in range: ${list(matches)}. Choose one by its name or id.`,
    );
  }
  const wanted = id ?? name;
  throw new Acr3901Error(
    'NOT_FOUND',
    `No Bluetooth reader ${wanted === undefined ? '' : `matching "${wanted}" `}was found. Check ` +
      'that its switch is on Bluetooth, that it is awake and in range, and that no other computer ' +
      'or phone is connected to it.' +
      (heard.length > 0 ? ` In range: ${list(heard)}.` : '') +
      (others.size > 0 ? ` Not an ACR3901U-S1: ${list([...others.values()])}.` : ''),
  );
}
