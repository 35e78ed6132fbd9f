import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { checkInteger } from '@acr3901/codec';
import { readCards } from './application.js';
import { Registry } from './registry.js';
import { startDataServer } from './server.js';

const USAGE = `Usage:
  main.ts add SERIAL    Stores the key in ACR3901_MASTER_KEY and prints the reader's token
                        [--force] if you are sure of it, though keys have failed before
  main.ts serve         [--port 3901] [--origin URL]...
Both take --dir FOLDER, where the keys are kept.`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      dir: { type: 'string', default: fileURLToPath(new URL('readers', import.meta.url)) },
      force: { type: 'boolean' },
      port: { type: 'string', default: '3901' },
      origin: {
        type: 'string',
        multiple: true,
        default: ['http://127.0.0.1:4173', 'http://localhost:4173'],
      },
    },
  });
  const [command, serial] = positionals;
  const registry = new Registry(values.dir);
  const key = process.env.ACR3901_MASTER_KEY;
  if (command === 'add' && serial && key)
    return console.log(await registry.add(serial, key, values));
  if (command !== 'serve') throw new Error(USAGE);

  const server = await startDataServer({
    registry,
    port: checkInteger('The port', Number(values.port), 0, 65535),
    origins: values.origin,
    log: console.log,
    work: (open, serial, signal) =>
      readCards(open, (line) => console.log(`${serial}: ${line}`), signal),
  });
  console.log(`Listening on ${server.url}`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close());
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
