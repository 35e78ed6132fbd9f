import { checkInteger } from '@acr3901/codec';
import type { CallOptions, Endpoint, GattLink } from '@acr3901/types';
import type { Advertisement } from '@acr3901-internal/link/advertisement';
import { startDeadline } from '@acr3901-internal/link/deadline';
import { checkChoice } from '@acr3901-internal/link/find';
import { CONNECT_TIMEOUT } from '@acr3901-internal/link/gatt-link';
import { checkScanTime } from '@acr3901-internal/link/scan';
import { Connection } from './connection.js';
import type { Driver } from './driver.js';
import { isIosId, spellId } from './ids.js';
import { type LinkSettings, openLink } from './link.js';
import type { PhoneEndpointOptions } from './options.js';
import type { Radio } from './radio.js';
import { find } from './search.js';

/** The pause that react-native-ble-manager itself leaves between the parts of a long write. */
const IOS_WRITE_INTERVAL = 10;

function settingsFor(id: string, driver: Driver, options: PhoneEndpointOptions): LinkSettings {
  const ios = isIosId(id);
  const usual = ios && !driver.iosFlowControl ? IOS_WRITE_INTERVAL : 0;
  const { highPriority = true, writeInterval = usual } = options;
  return { highPriority: highPriority && !ios, writeInterval };
}

/** The reader that the options name so exactly that no scan is needed. */
function byId({ name, id }: PhoneEndpointOptions, driver: Driver): Advertisement | undefined {
  const spelt = id !== undefined && name === undefined && spellId(id, driver);
  return spelt ? { id: spelt } : undefined;
}

/** After its first link it connects to that reader and no other, and never scans again. */
export function phoneEndpoint(radio: Radio, options: PhoneEndpointOptions): Endpoint<GattLink> {
  const { driver } = radio;
  let chosen: Advertisement | undefined;
  return {
    async connect({ timeout = CONNECT_TIMEOUT, signal }: CallOptions = {}): Promise<GattLink> {
      const left = startDeadline({ timeout, signal });
      checkChoice(options);
      checkScanTime(options.scanTime);
      checkInteger('writeInterval', options.writeInterval ?? 0, 0, 1000);
      await radio.ready(left);
      const reader = chosen ?? byId(options, driver) ?? (await find(radio, options, options, left));
      const connection = await Connection.open(radio, reader.id, left);
      const link = await openLink(
        connection,
        reader,
        settingsFor(reader.id, driver, options),
        left,
      );
      chosen = { id: link.id, name: link.name };
      return link;
    },
  };
}
