import { homedir } from 'node:os';
import {
  anonymize,
  examineBluetooth,
  examinePcsc,
  examineUsb,
  formatReport,
  type ReaderReport,
} from '@acr3901/diagnostics';
import { checkMachine } from '@acr3901/transport-node/machine';
import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import { version } from '../../../../package.json';
import type { Context } from '../context.js';
import { readMasterKey } from '../keys/master-key.js';
import { readerOptions, withBluetooth } from '../readers.js';
import { checkedRoute } from '../route.js';

const FOOTER = `
The report says what the firmware does where the manual is unclear. It holds
no key, serial number or card data, so you can paste it into a bug report.

Over Bluetooth, run "acr3901 info" first: doctor uses only a key that has
worked on that reader, whatever --force says. Run it once with a card and
once without.

Exit status: 0 the reader was examined, whatever was found; 1 it could not be,
or not to the end; 2 bad usage.`;

async function examine(context: Context): Promise<ReaderReport> {
  const { kind, name } = checkedRoute(context);
  const machine = await checkMachine({ program: `acr3901 ${version}`, signal: context.signal });
  const options = {
    ...readerOptions(context),
    machine,
    home: homedir(),
    simulated: kind === 'sim',
  };
  if (kind === 'usb') return examineUsb(usbEndpoint({ id: name }), options);
  if (kind === 'pcsc') return examinePcsc(pcscEndpoint({ name }), options);
  const masterKey = await readMasterKey(context.options);
  if (kind === 'ble' && process.stderr.isTTY) context.note('Looking for the reader...');
  return withBluetooth(context, (endpoint, ledger) =>
    examineBluetooth(endpoint, { ...options, masterKey, ledger }),
  );
}

/** A report's error names no reader, so the user is told where to find the names. */
function failureOf({ error, route }: ReaderReport): Acr3901Error | undefined {
  if (!error) return undefined;
  const { code, message, ...details } = error;
  const remedy =
    code === 'NOT_FOUND' || details.reason === 'several-readers'
      ? `Name one from "acr3901 scan" with --reader ${route}:NAME.`
      : undefined;
  return new Acr3901Error(code, message, { ...details, remedy });
}

export function define(command: Command, context: Context): void {
  command
    .description('check this machine and the reader, changing nothing and spending no attempt')
    .addHelpText('after', FOOTER)
    .action(async () => {
      const report = await examine(context).catch((error) => {
        // A mistake on the command line is nothing to report, but may be pasted all the same.
        if (!(error instanceof Acr3901Error)) throw error;
        throw new Acr3901Error(error.code, anonymize(error.message, homedir()));
      });
      const failure = failureOf(report);
      const isBadUsage =
        failure?.code === 'INVALID_ARGUMENT' && failure.reason !== 'several-readers';
      if (isBadUsage && report.reader.length === 0) throw failure;
      // On a terminal the error follows the report anyway. In a file it would be missing.
      const message = process.stdout.isTTY && process.stderr.isTTY ? '' : failure?.message;
      const error = failure && { code: failure.code, message: message ?? '' };
      context.result({ ...report, error: undefined }, formatReport({ ...report, error }));
      if (failure) throw failure;
    });
}
