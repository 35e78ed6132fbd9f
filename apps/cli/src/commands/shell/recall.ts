import { parseApdu } from '@acr3901/iso7816';
import type { Request } from './language.js';

/** How long the history may keep a line. */
export type Keeping = 'never' | 'session' | 'file';

const SELECT = 0xa4;
/** GET CHALLENGE, READ BINARY, READ RECORD, GET RESPONSE and GET DATA. */
const READS = [0x84, 0xb0, 0xb2, 0xc0, 0xca];

/**
 * A line is secret unless something shows that it is not. `cleared` says that the card accepted the
 * APDU, so it is no wrong or mistyped PIN, and that the reader's trace hid no part of it.
 */
export function keeping(request: Request, cleared: boolean): Keeping {
  if (request.kind === 'exit' || request.kind === 'quit') return 'never';
  if (request.kind !== 'apdu') return 'file';
  const { ins, data, le } = parseApdu(request.command);
  // A PIN typed by itself has the shape of a bare header, so a read must have its Le.
  const isRead = READS.includes(ins) && data.length === 0 && le !== undefined;
  if (isRead || (ins === SELECT && request.command.length > 4)) return 'file';
  if (!cleared) return 'never';
  // Any data may be a key on its way to a file, so none goes to disk.
  return data.length > 0 ? 'session' : 'file';
}
