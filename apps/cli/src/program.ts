import { Command } from 'commander';
import { version } from '../package.json';
import { seconds } from './arguments.js';
import { registerApdu } from './commands/apdu.js';
import { registerAtr } from './commands/atr.js';
import { registerInfo } from './commands/info.js';
import { registerMem } from './commands/mem/index.js';
import { registerPcscBridge } from './commands/pcsc-bridge/index.js';
import { registerRelay } from './commands/relay.js';
import { registerScan } from './commands/scan.js';
import { registerWatch } from './commands/watch.js';
import { Context, type GlobalOptions } from './context.js';

const FOOTER = `
The master key comes from --key-file or ACR3901_MASTER_KEY, as hex; without
either, the factory key is used. A few wrong keys lock a reader for good.

Exit status: 0 done, 1 the reader or card failed, 2 bad usage or missing
consent, 130 interrupted.`;

export function createProgram(signal: AbortSignal): { program: Command; context: Context } {
  const program = new Command('acr3901')
    .description('Talks to smart cards through an ACS ACR3901U-S1.')
    .version(version)
    .option(
      '--reader <route>',
      'ble[:NAME], pcsc[:NAME], usb[:ID] or sim[:CARD] (default: ACR3901_READER, else ble)',
    )
    .option('--key-file <file>', 'a file that holds the master key as hex')
    .option('--sim-state <file>', 'keeps the simulated reader and card between commands')
    .option('--timeout <seconds>', 'the longest wait for one reply (default: 30)', seconds)
    .option('--json', 'prints JSON')
    .option('--trace', 'shows the traffic on stderr, without keys, PINs and codes')
    .addHelpText('after', FOOTER)
    .configureHelp({ showGlobalOptions: true })
    // Usage errors are thrown, and reported like any other.
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  const context = new Context(() => program.opts<GlobalOptions>(), signal);

  registerScan(program, context);
  registerInfo(program, context);
  registerAtr(program, context);
  registerApdu(program, context);
  registerWatch(program, context);
  registerMem(program, context);
  registerPcscBridge(program, context);
  registerRelay(program, context);
  return { program, context };
}
