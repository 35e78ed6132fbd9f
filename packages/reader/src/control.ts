import { encryptKeyRewrite, toMasterKey } from '@acr3901/auth';
import { type Escape, escapes } from '@acr3901/ccid';
import { equalBytes } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';
import type { MasterKey } from './api/options.js';
import type { KeyBackup, RewriteKeyOptions } from './api/reader.js';
import type { Job } from './calls/job.js';
import { hasReaderCode, lacksCommand, wrap } from './errors.js';
import { ESCAPE } from './escape-codes.js';
import type { Connection, Operation } from './link/connection.js';

export function requireConsent(options?: { consent?: boolean }): void {
  if (options?.consent === true) return;
  throw new Acr3901Error(
    'CONSENT_REQUIRED',
    'Replacing the master key cannot be undone, and a lost key locks you out for good.',
    { option: 'consent', remedy: 'Pass consent: true to replace it.' },
  );
}

export function sendEscape(
  connection: Connection,
  job: Job,
  body: Uint8Array,
): Promise<Uint8Array> {
  const [code] = body;
  const send: Operation<Uint8Array> = async (driver, call) => {
    // Asking for the challenge changes nothing, so a rewrite that gets no further has not happened.
    if (code !== ESCAPE.keyChallenge) job.markSent();
    call.trace?.('escape', 'out', 'command', body, body.subarray(0, 2));
    const reply = await driver.escape(body, call);
    call.trace?.('escape', 'in', 'reply', reply, reply.subarray(0, 2));
    return reply;
  };
  const secret = code === ESCAPE.rewriteKey || code === ESCAPE.keyChallenge;
  return connection.callDriver(job, send, secret ? 'secret' : 'public');
}

export async function sendNamed<Result>(
  connection: Connection,
  job: Job,
  named: Escape<Result>,
): Promise<Result> {
  const unknownCommand = connection.driver?.policies.unknownCommand ?? [];
  const reply = await sendEscape(connection, job, named.body).catch((cause) => {
    if (!hasReaderCode(cause, unknownCommand)) throw cause;
    throw lacksCommand(cause);
  });
  return named.decode(reply);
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
    throw new Acr3901Error('INVALID_ARGUMENT', 'The master key is not replaced without a backup.', {
      option: 'backup',
      remedy: 'Pass a backup function that stores the keys for good.',
    });
  }
  return connection.run(options, async (job) => {
    const oldKey = currentKey(connection.driver?.bluetooth?.provenKey(), given);
    const challenge = await sendNamed(connection, job, escapes.keyRewriteChallenge());
    const encrypted = encryptKeyRewrite(oldKey, newKey, challenge);
    const keys = { oldKey: oldKey.slice(), newKey, encryptedChallenge: encrypted.slice(0, 16) };
    job.throwIfCancelled();
    await untilCancelled(job, backUp(keys, options));
    await sendNamed(connection, job, escapes.rewriteMasterKey(encrypted));
  });
}

function currentKey(proven: Uint8Array | undefined, given: Uint8Array | undefined): Uint8Array {
  const key = proven ?? given;
  if (key && equalBytes(key, given ?? key)) return key;
  const problem = key
    ? 'The given currentKey is not the key that opened this reader.'
    : "The reader's present master key is not known on this link.";
  throw new Acr3901Error('INVALID_ARGUMENT', problem, {
    option: 'currentKey',
    remedy: "Pass the reader's master key as currentKey.",
  });
}

/** The backup may take its time, but an abort must free the queue of it. */
function untilCancelled(job: Job, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    job.onCancel(reject);
    work.then(resolve, reject);
    job.throwIfCancelled();
  });
}

async function backUp(keys: KeyBackup, options: RewriteKeyOptions): Promise<void> {
  try {
    await options.backup(keys);
  } catch (error) {
    throw wrap(error, 'ABORTED', 'The backup failed, so the key was not replaced');
  }
}
