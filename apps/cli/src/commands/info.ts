import { isPrintableAscii, toHex } from '@acr3901/codec';
import type { Battery, Reader } from '@acr3901/reader';
import { type ErrorCode, hasCode } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { isFactoryKey } from '../keys/master-key.js';
import { table } from '../output.js';
import { withReader } from '../readers.js';
import { isBluetooth, isOtherModel } from '../route.js';

interface Details {
  manufacturer?: string;
  model?: string;
  serial?: string;
  firmware?: string;
  battery?: Battery;
  bluetoothAddress?: Uint8Array;
  txPower?: number;
}

const REFUSALS: ErrorCode[] = ['UNSUPPORTED', 'UNAVAILABLE', 'READER_ERROR'];

const FACTORY_KEY_WARNING = [
  'Warning: this reader still has the factory key, so anyone in range can use its',
  'card or read the traffic. To replace the key, see acr3901 key --help.',
];

function serialText(bytes: Uint8Array): string {
  return bytes.every(isPrintableAscii) ? String.fromCharCode(...bytes) : toHex(bytes);
}

async function askDetails(reader: Reader, context: Context): Promise<Details> {
  const { signal, route } = context;
  const refusals = new Set<string>();
  const optional = <Value>(answer: Promise<Value>): Promise<Value | undefined> =>
    answer.catch((error) => {
      if (!hasCode(error, ...REFUSALS)) throw error;
      refusals.add(error.message);
      return undefined;
    });

  if (isOtherModel(context, reader)) return {};
  const details: Details = isBluetooth(route)
    ? {
        ...(await optional(reader.deviceInfo({ signal }))),
        battery: await optional(reader.battery({ signal })),
      }
    : {
        serial: await optional(reader.serialNumber({ signal }).then(serialText)),
        firmware: await optional(reader.firmwareVersion({ signal })),
        bluetoothAddress: await optional(reader.bluetoothAddress({ signal })),
      };
  details.txPower = await optional(reader.txPower({ signal }));
  context.note(
    ...[...refusals].flatMap((message) => `Some details are missing. ${message}`.split('\n')),
  );
  return details;
}

export function define(command: Command, context: Context): void {
  command
    .description("show the reader's identity, battery and settings, and whether it holds a card")
    .action(() =>
      withReader(context, async (reader, masterKey) => {
        const { id, name } = reader;
        const route = context.route.kind;
        const details = await askDetails(reader, context);
        const card = await reader.presence({ signal: context.signal });
        const factoryKey = masterKey && isFactoryKey(masterKey);
        const rows = [
          ['Reader', `${name ?? id}${route === 'sim' ? ' (simulated)' : ''}`],
          ['Id', name && name !== id && id],
          ['Manufacturer', details.manufacturer],
          ['Model', details.model],
          ['Serial number', details.serial],
          ['Firmware', details.firmware],
          ['Bluetooth address', details.bluetoothAddress && toHex(details.bluetoothAddress, ':')],
          ['Battery', details.battery?.state],
          ['Transmit power', details.txPower !== undefined && `${details.txPower} dBm`],
          ['Card', card],
        ];
        context.result(
          { route, id, name, ...details, card, factoryKey },
          table(rows.filter((row): row is string[] => Boolean(row[1]))),
        );
        if (factoryKey) context.note(...FACTORY_KEY_WARNING);
      }),
    );
}
