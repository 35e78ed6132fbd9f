import { encryptKeyRewrite, toMasterKey } from '@acr3901/auth';
import { type Escape, escapes } from '@acr3901/ccid';
import { equalBytes } from '@acr3901/codec';
import { Acr3901Error, type CallOptions } from '@acr3901/types';
import type { Caller, Connection } from './connection.js';
import { hasCode, unsupported, wrap } from './errors.js';
import type { MasterKey } from './options.js';
import type { Job } from './queue.js';

/** What it takes to find the key again if a rewrite goes wrong. */
export interface KeyBackup {
  oldKey: Uint8Array;
  newKey: Uint8Array;
  /** Firmware that chains the two blocks would store `newKey` XOR this. */
  encryptedChallenge: Uint8Array;
}

export interface RewriteKeyOptions extends CallOptions {
  consent?: boolean;
  /** Needed over USB and PC/SC. Over Bluetooth it is the key that opened the reader. */
  currentKey?: MasterKey;
  /** Stores the keys for good. The rewrite is sent only once this has succeeded. */
  backup: (keys: KeyBackup) => void | Promise<void>;
}

export const REWRITE_KEY = 0x07;
const KEY_CHALLENGE = 0x0f;

export function requireConsent(options?: { consent?: boolean }): void {
  if (options?.consent === true) return;
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    'A lost master key locks you out for good. Pass consent: true to replace it.',
  );
}

export function sendEscape(
  { tracer }: Connection,
  call: Caller,
  job: Job,
  body: Uint8Array,
): Promise<Uint8Array> {
  return call(async (slot, timer) => {
    tracer.secret = body[0] === REWRITE_KEY || body[0] === KEY_CHALLENGE;
    if (body[0] !== KEY_CHALLENGE) job.markSent();
    tracer.emit('escape', 'out', 'command', body, body.subarray(0, 2));
    const reply = await slot.escape(body, timer);
    tracer.emit('escape', 'in', 'reply', reply, reply.subarray(0, 2));
    return reply;
  });
}

export async function sendNamed<Result>(
  connection: Connection,
  call: Caller,
  job: Job,
  named: Escape<Result>,
): Promise<Result> {
  try {
    return named.decode(await sendEscape(connection, call, job, named.body));
  } catch (cause) {
    // Bluetooth's "invalid command" and "unknown command", and USB's "not supported".
    const codes = connection.slot?.gatt ? [3, 4] : [0];
    if (!hasCode(cause, 'READER_ERROR') || !codes.includes(cause.readerCode ?? -1)) throw cause;
    throw unsupported("The reader's firmware lacks this command.", { cause });
  }
}

export async function rewriteKey(
  connection: Connection,
  key: MasterKey,
  options: RewriteKeyOptions,
): Promise<void> {
  const newKey = toMasterKey(key);
  requireConsent(options);
  const given = options.currentKey === undefined ? undefined : toMasterKey(options.currentKey);
  if (typeof options.backup !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'Pass a backup function for the keys.');
  }
  return connection.run(options, async (call, job) => {
    const oldKey = connection.slot?.knownKey?.() ?? given;
    if (!oldKey || (given && !equalBytes(given, oldKey))) {
      throw new Acr3901Error('INVALID_ARGUMENT', "Pass the reader's master key as currentKey.");
    }
    const challenge = await sendNamed(connection, call, job, escapes.keyRewriteChallenge());
    const encrypted = encryptKeyRewrite(oldKey, newKey, challenge);
    await call(async () => {
      try {
        await options.backup({
          oldKey: oldKey.slice(),
          newKey,
          encryptedChallenge: encrypted.slice(0, 16),
        });
      } catch (error) {
        throw wrap(error, 'ABORTED', 'The backup failed, so the key was not replaced');
      }
    });
    await sendNamed(connection, call, job, escapes.rewriteMasterKey(encrypted));
  });
}
