import { toMasterKey } from '@acr3901/auth';
import { equalBytes, randomBytes, toHex } from '@acr3901/codec';
import type { Ledger } from '@acr3901/ledger';
import { type BluetoothOptions, openBluetooth, type Reader } from '@acr3901/reader';
import {
  Acr3901Error,
  type BluetoothEndpoint,
  type CallOptions,
  hasCode,
  type KeyOutcome,
} from '@acr3901/types';
import { type BackupStore, encodeBackup } from './backup.js';
import { rotationError } from './rotation-errors.js';

export interface RotationOptions extends CallOptions {
  /** The reader's current key: 16 bytes, or their hex. */
  oldKey: Uint8Array | string;
  /** Must differ from `oldKey`. `generateKey` makes one. */
  newKey: Uint8Array | string;
  /** Refuses an `oldKey` that has failed, and records what became of both keys. */
  ledger: Ledger;
  /** Both keys are stored here before anything is sent. */
  backup: BackupStore;
  /** Must be `true`: a reader whose key is lost is useless over Bluetooth for good. */
  consent?: boolean;
}

export interface BluetoothRotationOptions
  extends Omit<RotationOptions, 'ledger'>,
    Omit<BluetoothOptions, 'masterKey' | 'ledger' | 'reconnect'> {
  /** By default, the endpoint's own. */
  ledger?: Ledger;
}

interface Rotation {
  oldKey: Uint8Array;
  newKey: Uint8Array;
  /** Sends the rewrite once, straight after `beforeSending`. */
  rewrite(reader: Reader, beforeSending: () => Promise<void>): Promise<void>;
}

/** The result byte of a rewrite that the reader turns down. */
const REFUSED = 1;

/** Once the reader has answered the rewrite, a failure to note that must not hide its answer. */
const ignore = (): void => {};

/** A Bluetooth checksum error has the same code, but is no answer to the rewrite. */
const isRefusal = (error: unknown): boolean =>
  hasCode(error, 'READER_ERROR') && error.readerCode === REFUSED && !error.outcomeUnknown;

const reasonOf = (error: unknown): string | undefined => (error as Acr3901Error).reason;

/** A random master key. */
export const generateKey = (): Uint8Array => randomBytes(16);

/** Runs `work` with both keys in the backup, which is discarded if it fails before the rewrite is ready. */
async function withBackup(
  { backup, consent, signal, timeout, ...keys }: RotationOptions,
  work: (rotation: Rotation) => Promise<void>,
): Promise<void> {
  const [oldKey, newKey] = [toMasterKey(keys.oldKey), toMasterKey(keys.newKey)];
  if (equalBytes(oldKey, newKey)) {
    throw new Acr3901Error('INVALID_ARGUMENT', 'The new key is the same as the old one.');
  }
  if (typeof backup?.create !== 'function' || typeof keys.ledger?.record !== 'function') {
    throw new Acr3901Error('INVALID_ARGUMENT', 'A rotation needs a backup and a ledger.');
  }
  if (consent !== true) {
    throw new Acr3901Error('CONSENT_REQUIRED', 'A lost master key locks you out for good.', {
      option: 'consent',
      remedy: 'Pass consent: true to replace it.',
    });
  }

  let stage: 'preparing' | 'backing up' | 'given up' | 'sending' = 'preparing';
  const rewrite: Rotation['rewrite'] = (reader, beforeSending) =>
    reader
      .rewriteMasterKey(newKey, {
        signal,
        timeout,
        consent,
        currentKey: oldKey,
        async backup({ encryptedChallenge: c1 }) {
          stage = 'backing up';
          await backup.update(
            encodeBackup({ reader: reader.name ?? reader.id, oldKey, newKey, c1 }),
          );
          // A slow backup may outlast the rotation, whose records must then stay as they are.
          if (stage !== 'backing up') return;
          await beforeSending();
          stage = 'sending';
        },
      })
      .catch((error) => {
        if (stage === 'backing up') stage = 'given up';
        if (stage !== 'sending') throw rotationError('rewrite-unsent', error);
        throw rotationError(isRefusal(error) ? 'rewrite-refused' : 'rewrite-unanswered', error);
      });

  const text = encodeBackup({ oldKey, newKey });
  await backup.create(text);
  try {
    await work({ oldKey, newKey, rewrite });
  } catch (error) {
    if (stage === 'preparing') await backup.discard(text).catch(ignore);
    throw error;
  }
}

/** On another reader, the new key would spend an attempt and prove nothing. */
const onlyReader = (endpoint: BluetoothEndpoint, id: string): BluetoothEndpoint => ({
  async connect(call) {
    const link = await endpoint.connect(call);
    if (link.id === id) return link;
    await link.close();
    throw new Acr3901Error('NOT_FOUND', 'Another reader answered.');
  },
});

/**
 * Replaces the master key over Bluetooth, and proves the new one with one authentication.
 * Wherever it is stopped, the key that works is in the backup. A failure's `reason` says how far it got.
 * @example await rotateKey(endpoint, { oldKey, newKey, backup, consent: true });
 */
export function rotateKey(
  endpoint: BluetoothEndpoint,
  options: BluetoothRotationOptions,
): Promise<void> {
  // `withBackup` refuses anything but a whole ledger.
  const ledger = options.ledger ?? (endpoint?.ledger as Ledger);
  const open = (from: BluetoothEndpoint, masterKey: Uint8Array): Promise<Reader> =>
    openBluetooth(from, { ...options, ledger, masterKey, reconnect: false });

  return withBackup({ ...options, ledger }, async ({ oldKey, newKey, rewrite }) => {
    const reader = await open(endpoint, oldKey);
    const { id } = reader;
    try {
      await rewrite(reader, async () => {
        // Until one of them is proven, each may be tried, and neither is trusted.
        await ledger.record(id, oldKey, 'unanswered');
        // With no record, the new key still has a try left if its proof goes unanswered.
        await ledger.forget(id, newKey);
      });
    } catch (error) {
      if (reasonOf(error) === 'rewrite-refused')
        await ledger.record(id, oldKey, 'worked').catch(ignore);
      throw error;
    } finally {
      await reader.close();
    }

    try {
      await (await open(onlyReader(endpoint, id), newKey)).close();
    } catch (error) {
      const refused = hasCode(error, 'AUTH_FAILED', 'READER_LOCKED');
      throw rotationError(refused ? 'new-key-refused' : 'new-key-unproven', error);
    }
    await ledger.record(id, oldKey, 'replaced').catch(ignore);
  });
}

/**
 * Replaces the master key of a reader that is open over USB or PC/SC, which must be an ACR3901U-S1.
 * Those routes have no authentication, so the new key stays unproven until it is used over
 * Bluetooth. The records go by the hex of `reader.serialNumber()`; the command keeps them in the
 * scope `'usb'`.
 */
export function rotateKeyOverUsb(reader: Reader, options: RotationOptions): Promise<void> {
  const { ledger, signal, timeout } = options;
  return withBackup(options, async ({ oldKey, newKey, rewrite }) => {
    // A PC/SC name or a USB port is shared by every reader that is plugged in there.
    const id = toHex(await reader.serialNumber({ signal, timeout }));
    // A rewrite under the wrong key may count as an attempt, as a handshake does.
    const attempt = await ledger.begin(id, oldKey, { signal });
    let outcome: KeyOutcome = 'unanswered';
    try {
      await rewrite(reader, () => attempt.beforeProof());
      outcome = 'replaced';
      await ledger.forget(id, newKey).catch(ignore);
    } catch (error) {
      if (reasonOf(error) === 'rewrite-refused') outcome = 'refused';
      if (reasonOf(error) === 'rewrite-unsent') outcome = 'unsent';
      throw error;
    } finally {
      await attempt.end(outcome).catch(ignore);
    }
  });
}
