import { toHex } from '@acr3901/codec';
import type { Battery, Reader } from '@acr3901/reader';
import type { ErrorCode } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from '../context.js';
import { hasCode } from '../failure.js';
import { table } from '../output.js';
import { withReader } from '../readers.js';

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

function serialText(bytes: Uint8Array): string {
  return bytes.every((byte) => byte >= 0x20 && byte < 0x7f)
    ? String.fromCharCode(...bytes)
    : toHex(bytes);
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

  // On another maker's reader, the same escape codes could mean anything.
  if (route.kind === 'pcsc' && !/ACR3901/i.test(reader.name ?? '')) return {};
  const details: Details =
    route.kind === 'ble' || route.kind === 'sim'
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
      withReader(context, async (reader) => {
        const { id, name } = reader;
        const route = context.route.kind;
        const details = await askDetails(reader, context);
        const card = await reader.presence({ signal: context.signal });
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
          { route, id, name, ...details, card },
          table(rows.filter((row): row is string[] => Boolean(row[1]))),
        );
      }),
    );
}
