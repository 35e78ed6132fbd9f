import { type ParsedApdu, PIN_COMMANDS, SELECT, viewApdu } from './apdu.js';
import { explainStatus } from './explain-status.js';

/** How long a console's history may keep a command: not at all, in memory, or on disk too. */
export type Retention = 'never' | 'session' | 'file';

export interface CommandOutcome {
  /** The card's answer. Leave it out if there was none. */
  sw?: number;
  /** Whether the reader's trace hid any of the command: an outgoing APDU event was `redacted`. */
  redacted?: boolean;
}

/** GET CHALLENGE, READ BINARY, READ RECORD, GET RESPONSE and GET DATA. */
const READS = [0x84, 0xb0, 0xb2, 0xc0, 0xca];

function parsed(command: Uint8Array): ParsedApdu | undefined {
  try {
    return viewApdu(command);
  } catch {
    return undefined;
  }
}

/**
 * Whether a typed command may be recalled. It counts as secret unless something shows that it is
 * not, since a refused one may be a mistyped PIN, and recalling that spends another attempt.
 * @example retentionOf(command, { sw }) !== 'never'
 */
export function retentionOf(command: Uint8Array, outcome: CommandOutcome = {}): Retention {
  const { sw, redacted } = outcome;
  const apdu = parsed(command);
  if (!apdu) return 'never';
  const { ins, data, le } = apdu;
  // A PIN typed by itself has the shape of a bare header, so a read must have its Le.
  const isRead = READS.includes(ins) && data.length === 0 && le !== undefined;
  if (isRead || (ins === SELECT && command.length > 4)) return 'file';
  const accepted = sw !== undefined && explainStatus(command, sw).outcome === 'success';
  if (!accepted || redacted || PIN_COMMANDS.includes(ins)) return 'never';
  // Any data may be a key on its way to a file, so none goes to disk.
  return data.length > 0 ? 'session' : 'file';
}
