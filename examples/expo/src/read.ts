// All that the app does with the SDK.
import { type CardData, readCard } from '@acr3901/cards';
import { keyLedger } from '@acr3901/keys';
import { openBluetooth, type Reader } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen, type SpecimenType } from '@acr3901/simulator/specimens';
import {
  bleManagerEndpoint,
  requestBluetoothPermission,
} from '@acr3901/transport-mobile/ble-manager';
import AsyncStorage from '@react-native-async-storage/async-storage';
import { PermissionsAndroid, Platform } from 'react-native';
import BleManager from 'react-native-ble-manager';

/** Required on a phone: it remembers wrong keys, a few of which lock a reader for good. */
const ledger = keyLedger(AsyncStorage);

/** An empty `name` means the only reader in range, and an empty `masterKey` the factory's. */
export type Source = { specimen: SpecimenType } | { name: string; masterKey: string };

export interface Reading {
  readerName: string;
  data: CardData;
}

async function open(source: Source, signal: AbortSignal): Promise<Reader> {
  if ('specimen' in source) {
    return openBluetooth(new SimulatedReader({ card: createSpecimen(source.specimen) }), {
      signal,
    });
  }
  await requestBluetoothPermission({ Platform, PermissionsAndroid });
  const endpoint = bleManagerEndpoint(BleManager, { name: source.name.trim() || undefined });
  return openBluetooth(endpoint, {
    masterKey: source.masterKey.trim() || undefined,
    ledger,
    signal,
  });
}

/** Finds the reader, waits for a card, reads it, and lets the reader go. */
export async function read(
  source: Source,
  signal: AbortSignal,
  onStep: (text: string) => void,
): Promise<Reading> {
  onStep('Looking for the reader…');
  const reader = await open(source, signal);
  try {
    onStep('Insert a card.');
    const card = await reader.waitForCard({ signal });
    onStep('Reading the card…');
    const data = await readCard(card, {
      photo: true,
      signal,
      onProgress: ({ done, total }) => {
        if (total) onStep(`Reading the card… ${Math.round((100 * done) / total)}%`);
      },
    });
    return { readerName: reader.name ?? reader.id, data };
  } finally {
    await reader.close();
  }
}
