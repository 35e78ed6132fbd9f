import { Acr3901Error } from '@acr3901/types';
import { bytesOf, type Device, type Pipe } from './api.js';
import { openError } from './errors.js';

const CCID_CLASS = 0x0b;
const INTERFACE_DESCRIPTOR = 0x04;
const CCID_DESCRIPTOR = 0x21;
const CCID_DESCRIPTOR_LENGTH = 54;
const GET_CONFIGURATION_DESCRIPTOR = {
  requestType: 'standard',
  recipient: 'device',
  request: 0x06,
  value: 0x0200,
  index: 0,
};

/** A CCID interface that is ours until `release`, which never rejects. */
export interface Claim {
  device: Device;
  descriptor: Uint8Array;
  bulkOut: Pipe;
  bulkIn: Pipe;
  interrupt?: Pipe;
  release(): Promise<void>;
}

const notCcid = (missing: string): Acr3901Error =>
  new Acr3901Error(
    'UNSUPPORTED',
    `The USB device has no ${missing}. Check that the reader's switch is on USB.`,
  );

export async function claim(device: Device): Promise<Claim> {
  let claimed: number | undefined;
  const release = async (): Promise<void> => {
    // Closing alone would keep the interface. Both calls fail once the reader is unplugged.
    if (claimed !== undefined) await device.releaseInterface(claimed).catch(() => {});
    await device.close().catch(() => {});
  };
  try {
    await device.open();
    const ccid = device.configuration.interfaces.find(
      ({ alternate }) => alternate.interfaceClass === CCID_CLASS,
    );
    if (!ccid) throw notCcid('smart card interface');
    const pipe = (type: string, direction: string): Pipe | undefined =>
      ccid.alternate.endpoints.find((one) => one.type === type && one.direction === direction);
    const bulkOut = pipe('bulk', 'out');
    const bulkIn = pipe('bulk', 'in');
    if (!bulkOut || !bulkIn) throw notCcid('bulk endpoints');
    await device.claimInterface(ccid.interfaceNumber);
    claimed = ccid.interfaceNumber;
    // The package does not expose class descriptors, and makes this request only after a claim.
    const all = bytesOf(await device.controlTransferIn(GET_CONFIGURATION_DESCRIPTOR, 1024));
    const descriptor = classDescriptor(all, claimed);
    return { device, descriptor, bulkOut, bulkIn, interrupt: pipe('interrupt', 'in'), release };
  } catch (cause) {
    await release();
    throw openError(cause);
  }
}

/** Type 21 also means HID, so it counts only under the CCID interface. */
function classDescriptor(configuration: Uint8Array, interfaceNumber: number): Uint8Array {
  let inside = false;
  for (let at = 0; configuration[at] >= 2; at += configuration[at]) {
    const entry = configuration.slice(at, at + configuration[at]);
    if (entry[1] === INTERFACE_DESCRIPTOR) inside = entry[2] === interfaceNumber;
    if (inside && entry[1] === CCID_DESCRIPTOR && entry.length === CCID_DESCRIPTOR_LENGTH) {
      return entry;
    }
  }
  throw notCcid('CCID class descriptor');
}
