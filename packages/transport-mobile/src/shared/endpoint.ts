import type { BluetoothEndpoint, CallOptions, GattLink } from '@acr3901/types';
import type { Advertisement } from '@acr3901-internal/link/advertisement';
import { type Deadline, startDeadline } from '@acr3901-internal/link/deadline';
import { checkFilter } from '@acr3901-internal/link/find';
import type { GattDevice } from '@acr3901-internal/link/gatt';
import {
  APPLE_WRITE_INTERVAL,
  CONNECT_TIMEOUT,
  checkWriteInterval,
  openGattLink,
} from '@acr3901-internal/link/gatt-link';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { PhoneConnection } from './connection.js';
import { formatId, isIosId } from './ids.js';
import type { PhoneEndpointOptions } from './options.js';
import type { Radio } from './radio.js';
import { find } from './search.js';

/** The reader that the options name so exactly that no scan is needed. */
function byId(radio: Radio, { name, id }: PhoneEndpointOptions): Advertisement | undefined {
  const formatted = id !== undefined && name === undefined && formatId(id, radio.driver);
  return formatted ? { id: formatted, name: radio.scan.names.get(formatted) } : undefined;
}

function open(
  radio: Radio,
  { id, name }: Advertisement,
  options: PhoneEndpointOptions,
  left: Deadline,
): Promise<GattLink> {
  const ios = isIosId(id);
  const usualInterval = ios && !radio.driver.iosFlowControl ? APPLE_WRITE_INTERVAL : 0;
  const { highPriority = true, writeInterval = usualInterval } = options;
  const connect: GattDevice['connect'] = (left) =>
    PhoneConnection.open(radio, id, highPriority && !ios, left);
  return openGattLink({ id, name, connect }, writeInterval, left);
}

/** After its first link it connects to that reader and no other, and never scans again. */
export function phoneEndpoint(radio: Radio, options: PhoneEndpointOptions): BluetoothEndpoint {
  let chosen: Advertisement | undefined;
  return {
    ledger: 'required',
    named: options.name !== undefined || options.id !== undefined,
    forgetReader(): void {
      chosen = undefined;
    },
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = startDeadline({ timeout, signal });
      checkFilter(options);
      checkScanTime(options.scanTime);
      checkWriteInterval(options.writeInterval ?? 0);
      await radio.ready(left);
      const reader = chosen ?? byId(radio, options) ?? (await find(radio, options, options, left));
      const link = await open(radio, reader, options, left);
      chosen = { id: link.id, name: link.name };
      return link;
    },
  };
}
