import type { CardHandle } from './card-handle.js';
import { escapeRefused, translate } from './errors.js';
import { loadNative } from './native.js';

// PC/SC part 10.
const GET_FEATURE_REQUEST = 3400;
const FEATURE_GET_TLV_PROPERTIES = 0x12;
const FEATURE_CCID_ESC_COMMAND = 0x13;
const PROPERTY_MAX_APDU_DATA_SIZE = 0x0a;
/** Windows drivers take escapes on this function without listing it. */
const VENDOR_ESCAPE = 3500;

/** The driver turned the request down; the card, the reader and the service are still there. */
const refused = (error: unknown): boolean => translate(error).code === 'READER_ERROR';

/** Asks for a list of `tag length value` entries, and returns one 32-bit value from it. */
async function lookUp(
  handle: CardHandle,
  code: number,
  tag: number,
  littleEndian: boolean,
): Promise<number | undefined> {
  const list = await handle.control(code, new Uint8Array()).catch((error: unknown) => {
    if (refused(error)) return new Uint8Array();
    throw error;
  });
  const view = new DataView(list.buffer, list.byteOffset);
  for (let at = 0; at + 6 <= list.length; at += 2 + list[at + 1]) {
    if (list[at] === tag && list[at + 1] === 4) return view.getUint32(at + 2, littleEndian);
  }
  return undefined;
}

function featureCode(handle: CardHandle, feature: number): Promise<number | undefined> {
  return lookUp(handle, loadNative().addon.controlCode(GET_FEATURE_REQUEST), feature, false);
}

/** Sends an escape once, on the control code that the driver lists or else on the usual one. */
export async function sendEscape(handle: CardHandle, body: Uint8Array): Promise<Uint8Array> {
  const listed = await featureCode(handle, FEATURE_CCID_ESC_COMMAND);
  try {
    return await handle.control(listed ?? loadNative().addon.controlCode(VENDOR_ESCAPE), body);
  } catch (error) {
    throw listed === undefined && refused(error) ? escapeRefused(error) : error;
  }
}

/** True only if the driver says that the reader cannot carry extended APDUs. */
export async function shortApdusOnly(handle: CardHandle): Promise<boolean> {
  const code = await featureCode(handle, FEATURE_GET_TLV_PROPERTIES);
  if (code === undefined) return false;
  return (await lookUp(handle, code, PROPERTY_MAX_APDU_DATA_SIZE, true)) === 0;
}
