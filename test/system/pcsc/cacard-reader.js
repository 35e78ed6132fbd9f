// Preloaded into the CLI, in the folder that `makeCacard` filled. noble then finds a simulated
// reader on a fake adapter, holding libcacard's card.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fromHex, toHex } from '@acr3901/codec';
import { SimulatedReader } from '@acr3901/simulator';
import { Controller } from '@acr3901-internal/testing/noble/controller.js';
import { installFakeSocket } from '@acr3901-internal/testing/noble/fake-socket.js';

const child = spawn('./cacard', ['db="sql:db" use_hw=no soft=(,Test,CAC,,c1,c2,c3)'], {
  stdio: ['pipe', 'pipe', 'inherit'],
});
const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

async function ask(line) {
  child.stdin.write(`${line}\n`);
  return fromHex((await lines.next()).value);
}

const endpoint = new SimulatedReader({
  masterKey: process.env.ACR3901_MASTER_KEY,
  card: { atr: await ask('-'), exchange: (command) => ask(toHex(command)), reset: () => ask('-') },
});
installFakeSocket(
  new Controller([{ address: 'aa:bb:cc:00:00:01', name: endpoint.name, endpoint }]),
);
