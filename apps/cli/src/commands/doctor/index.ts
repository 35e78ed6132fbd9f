import { pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { usbEndpoint } from '@acr3901/transport-node/usb';
import { Acr3901Error } from '@acr3901/types';
import type { Command } from 'commander';
import type { Context } from '../../context.js';
import { hasCode } from '../../failure.js';
import { readMasterKey } from '../../keys/master-key.js';
import { checkedRoute, isOtherModel, withBluetooth } from '../../readers.js';
import type { Route } from '../../route.js';
import { examineBluetooth } from './bluetooth.js';
import { Examination } from './examination.js';
import { hostAt } from './host.js';
import { checkMachine } from './machine.js';
import { OUT_OF_REACH } from './points.js';
import { formatReport, type Report } from './report.js';
import { examinePcsc, examineUsb } from './wired.js';

const FOOTER = `
The report says what the firmware does where the manual is unclear. It holds
no key, serial number or card data, so you can paste it into a bug report.

Over Bluetooth, run "acr3901 info" first: doctor uses only a key that has
worked on that reader, whatever --force says. Run it once with a card and
once without.

Exit status: 0 the reader was examined, whatever was found; 1 it could not be,
or not to the end; 2 bad usage.`;

const PLUG_IN = 'Check that it is plugged in, with its switch on USB';
const WHERE: Record<Route['kind'], string> = {
  ble: 'Check that it is awake, in range, on Bluetooth and not connected elsewhere',
  pcsc: PLUG_IN,
  usb: PLUG_IN,
  sim: 'Check --reader',
};

const areSeveral = (error: unknown): boolean =>
  hasCode(error, 'INVALID_ARGUMENT') && error.message.startsWith('Several');

async function examine(exam: Examination, context: Context): Promise<void> {
  const { kind, name } = checkedRoute(context);
  if (kind === 'usb') return examineUsb(exam, usbEndpoint({ id: name }));
  if (kind === 'pcsc')
    return examinePcsc(exam, pcscEndpoint({ name }), (reader) => isOtherModel(context, reader));
  const masterKey = await readMasterKey(context.options.keyFile);
  if (kind === 'ble' && process.stderr.isTTY) context.note('Looking for the reader...');
  return withBluetooth(context, (endpoint, ledger) =>
    examineBluetooth(exam, endpoint, ledger, masterKey),
  );
}

/** The error with nothing that identifies anyone. Some list the readers' names and addresses. */
function anonymous(error: unknown, { scrubber }: Examination, { kind }: Route): Acr3901Error {
  const known = error instanceof Acr3901Error ? error : undefined;
  let message = scrubber.clean(known?.message ?? `Unexpected failure: ${error}`);
  if (hasCode(error, 'NOT_FOUND'))
    message = `No such reader was found. ${WHERE[kind]}; "acr3901 scan" lists the readers.`;
  if (areSeveral(error))
    message = `Several readers match. Name one from "acr3901 scan" with --reader ${kind}:NAME.`;
  return new Acr3901Error(known?.code ?? 'UNAVAILABLE', message, { readerCode: known?.readerCode });
}

export function define(command: Command, context: Context): void {
  command
    .description('check this machine and the reader, changing nothing and spending no attempt')
    .addHelpText('after', FOOTER)
    .action(async () => {
      const { route } = context;
      const machine = checkMachine(hostAt('/'));
      const exam = new Examination(context);
      let failure: Acr3901Error | undefined;
      try {
        await examine(exam, context);
        for (const [point, why] of OUT_OF_REACH[route.kind === 'sim' ? 'ble' : route.kind])
          exam.skip([point], why);
      } catch (error) {
        failure = anonymous(error, exam, route);
        // A mistake on the command line is nothing to report.
        const begun = exam.findings.length > 0 || areSeveral(error);
        if (failure.code === 'INVALID_ARGUMENT' && !begun) throw failure;
      }
      const report: Report = {
        route: route.kind,
        simulated: route.kind === 'sim',
        machine,
        reader: exam.findings,
        advice: exam.advice,
      };
      // On a terminal the error follows the report anyway. In a file it would be missing.
      const reason = process.stdout.isTTY && process.stderr.isTTY ? '' : failure?.message;
      context.result(report, formatReport(report, failure && reason));
      if (failure) throw failure;
    });
}
