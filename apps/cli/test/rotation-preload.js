// Loaded with --import: a reader behind the real noble, whose state outlives the process.
// ROTATION holds the file for that state, and the step at which to kill the process or fill the
// disk, or what to break.
import { readFileSync, writeFileSync } from 'node:fs';
import files from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { SimulatedReader } from '@acr3901/simulator';
import { Controller } from '@acr3901-internal/testing/noble/controller.js';
import { installFakeSocket } from '@acr3901-internal/testing/noble/fake-socket.js';

const { state, killAt, fault, chains, fullAt } = JSON.parse(process.env.ROTATION);
const saved = JSON.parse(readFileSync(state, 'utf8'));
let reader = SimulatedReader.restore(saved.simulator);
if (fault) reader.inject(fault);

const steps = [];
const store = () => writeFileSync(state, JSON.stringify({ simulator: reader.save(), steps }));
function step(name) {
  steps.push(name);
  store();
  if (steps.length === killAt) process.kill(process.pid, 'SIGKILL');
}
process.on('exit', store);

const { open } = files;
files.open = async (path, ...rest) => {
  const handle = await open(path, ...rest);
  if (/backup\.json$/.test(`${path}`)) step('open the backup itself');
  const sync = handle.sync.bind(handle);
  handle.sync = () => sync().then(() => /backup.*tmp$/.test(path) && step('flush the backup'));
  return handle;
};
for (const name of /** @type {const} */ (['link', 'rename'])) {
  const real = files[name];
  files[name] = async (from, to) => {
    if (steps.length + 1 >= fullAt) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    await real(from, to);
    step(/backup/.test(`${to}`) ? 'store the backup' : 'store a verdict');
  };
}
syncBuiltinESMExports();

/** Firmware that chains the rewrite's blocks ends up with the new key XOR C1. */
function chain() {
  const { newKey, c1 } = JSON.parse(readFileSync(chains, 'utf8'));
  const next = reader.save();
  next.reader.masterKey = (BigInt(`0x${newKey}`) ^ BigInt(`0x${c1}`))
    .toString(16)
    .padStart(32, '0');
  reader = SimulatedReader.restore(next);
}

const endpoint = {
  async connect() {
    if (chains && steps.includes('connect')) chain();
    step('connect');
    const link = await reader.connect();
    return {
      ...link,
      write: (packet) => link.write(packet).then(() => step('send')),
      subscribe: (to, listener) =>
        link.subscribe(to, (packet) => {
          step('answer');
          listener(packet);
        }),
    };
  },
};
installFakeSocket(new Controller([{ address: 'c0:ff:ee:00:00:01', name: reader.name, endpoint }]));
