// Stands in for a packaged app, whose executable ignores `-e` and ELECTRON_RUN_AS_NODE and always
// runs the app. Its arguments: electron, sea or other; that executable; and a value for nodePath.
import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { appendFileSync, statSync } from 'node:fs';
import Module from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';

const MAX_COPIES = 4;
const [node, , kind, executable, nodePath] = process.argv;

appendFileSync(`${executable}.starts`, '.');
if (statSync(`${executable}.starts`).size >= MAX_COPIES) process.exit(1);
process.execPath = executable;

/** As Electron documents it: only a file, only once the app is ready, and a port for messages. */
function electron() {
  let isReady = false;
  const ready = sleep(50).then(() => {
    isReady = true;
  });
  const entry = `
    const send = process.send.bind(process);
    process.send = undefined;
    process.parentPort = { postMessage: (message) => send(message) };
    require(process.argv[1]);`;
  function fork(file) {
    if (!isReady) throw new Error('utilityProcess cannot be created before app is ready.');
    const child = spawn(node, ['-e', entry, file], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const utility = Object.assign(new EventEmitter(), { kill: () => child.kill() });
    for (const event of ['spawn', 'message', 'exit']) {
      child.on(event, (value) => utility.emit(event, value));
    }
    return utility;
  }
  return { app: { whenReady: () => ready }, utilityProcess: { fork } };
}

if (kind === 'electron') {
  process.type = 'browser';
  const { _load } = Module;
  const api = electron();
  Module._load = (id, ...rest) => (id === 'electron' ? api : _load(id, ...rest));
}
if (kind === 'sea') process.getBuiltinModule('node:sea').isSea = () => true;

await listPcscReaders({ nodePath: nodePath || undefined }).then(
  ([{ name }]) => console.log(name),
  ({ code, message }) => console.log(code, message),
);
