// What an APDU costs through our PC/SC route beside other bindings, and through the bridge.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { toHex } from '@acr3901/codec';
import { openReader } from '@acr3901/reader';
import { listPcscReaders, pcscEndpoint } from '@acr3901/transport-node/pcsc';
import { connectBare, pcsc } from '@acr3901-internal/testing/pcsc/other-program';
import {
  kill,
  Pcscd,
  pcscdLacks,
  until,
  VPCD_READER,
  vpcdConfig,
} from '@acr3901-internal/testing/pcsc/pcscd';
import { TWIN_READER } from '@acr3901-internal/testing/pcsc/twin';
import { MACHINE, median, verdict } from './measure.js';
import { here, nextMessage } from './processes.js';

const GOAL = 1.25;
const COMMAND = Buffer.from('0084000008', 'hex');
const ANSWER = '01020304050607089000';

type Contenders = Record<string, () => Promise<Uint8Array>>;

interface Smartcard {
  Context: new () => {
    listReaders(): {
      name: string;
      connect(): Promise<{ transmit(command: Buffer): Promise<Buffer>; disconnect(): void }>;
    }[];
    close(): void;
  };
}

/** It compiles on installation and only this benchmark wants it, so it stays out of the workspace. */
function loadSmartcard(): Smartcard {
  const cache = here('../node_modules/.cache/acr3901-bench');
  const folder = join(cache, 'node_modules/smartcard');
  if (!existsSync(join(folder, 'build/Release/smartcard_napi.node'))) {
    console.error('Installing smartcard 3.9.0, which needs g++, make and libpcsclite-dev.');
    mkdirSync(cache, { recursive: true });
    execFileSync('npm', ['install', '--prefix', cache, '--no-audit', 'smartcard@3.9.0']);
  }
  return createRequire(import.meta.url)(folder);
}

/** Milliseconds for each call. Every round has a new order, so that noise falls on all alike. */
async function race(contenders: Contenders, rounds: number): Promise<Record<string, number[]>> {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, [] as number[]]));
  for (let round = -rounds / 4; round < rounds; round++) {
    const order = names.map((name) => ({ name, place: Math.random() }));
    for (const { name } of order.sort((a, b) => a.place - b.place)) {
      const start = performance.now();
      const answer = await contenders[name]();
      if (round >= 0) times[name].push(performance.now() - start);
      if (!ANSWER.startsWith(toHex(answer)) || answer.length < 8) {
        throw new Error(`${name} got ${toHex(answer)}.`);
      }
    }
  }
  return times;
}

/** Prints medians, and returns each one's ratio to the first. */
function print(title: string, times: Record<string, number[]>): number[] {
  const [first] = Object.values(times);
  console.log(`\n${title}: median of ${first.length}`);
  return Object.entries(times).map(([name, values]) => {
    const ratio = median(values) / median(first);
    const time = median(values).toFixed(3).padStart(8);
    console.log(`  ${name.padEnd(36)}${time} ms${ratio.toFixed(2).padStart(8)}x`);
    return ratio;
  });
}

const cardIn = (name: string): Promise<unknown> =>
  until(`a card in ${name}`, async () =>
    (await listPcscReaders()).some((reader) => reader.name === name && reader.card),
  );

async function compareBindings(title: string, name: string): Promise<void> {
  await cardIn(name);
  const bare = await connectBare(name);
  const buffer = new ArrayBuffer(264);
  const reader = await openReader(pcscEndpoint({ name }));
  const card = await reader.connect();
  const context = new smartcard.Context();
  const [entry] = context.listReaders().filter((candidate) => candidate.name === name);
  const other = await entry.connect();
  const contenders: Contenders = {
    'bare pcsc-mini': () => bare.transmit(undefined, COMMAND, buffer),
    'card.exchange': () => card.exchange(COMMAND),
    'card.transmit (takes a transaction)': async () => (await card.transmit(COMMAND)).data,
    'smartcard 3.9.0': () => other.transmit(COMMAND),
  };
  try {
    const [, ratio] = print(title, await race(contenders, 8000));
    verdict('card.exchange against the bare binding', ratio, GOAL);
  } finally {
    other.disconnect();
    context.close();
    await bare.disconnect(pcsc.CardDisposition.LEAVE);
    await reader.close();
  }
}

async function compareAcknowledgements(cardSide: ChildProcess): Promise<void> {
  const contenders: Contenders = {};
  for (const [label, name] of [
    ['with TCP_QUICKACK', VPCD_READER],
    ['without', 'Virtual PCD 00 01'],
  ]) {
    await cardIn(name);
    const handle = await connectBare(name);
    contenders[label] = () => handle.transmit(undefined, COMMAND);
  }
  const gaps: number[] = [];
  cardSide.on('message', (gap: number) => gaps.push(gap));
  // Turns of 20 back to back, as programs send them: Linux times its acknowledgements by the pace.
  const times: Record<string, number[]> = {};
  for (let turn = 0; turn < 5; turn++) {
    for (const [label, send] of Object.entries(contenders)) {
      times[label] = [...(times[label] ?? []), ...(await race({ send }, 20)).send];
    }
  }
  print('pcscd, vpcd, the bridge and the simulated Bluetooth reader', times);
  console.log(`  Without it, a body arrives ${median(gaps).toFixed(1)} ms after its length.`);
}

/** Runs `work` with bench/pcsc-card.ts serving a route, and with its first message. */
async function withCard(
  route: string,
  work: (cardSide: ChildProcess, message: string) => Promise<void>,
): Promise<void> {
  const script = [process.execPath, ...process.execArgv, here('pcsc-card.ts')];
  const [program, ...args] = rig.inside(...script, route, rig.folder);
  const cardSide = spawn(program, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  try {
    await work(cardSide, await nextMessage<string>(cardSide));
  } finally {
    await rig.stop();
    await kill(cardSide);
  }
}

const missing = pcscdLacks();
if (missing.length > 0) throw new Error(`This benchmark needs ${missing.join(', ')}.`);
const smartcard = loadSmartcard();
const rig = await Pcscd.create();
try {
  console.log(`PC/SC: ${MACHINE}`);
  await withCard('libccid', async (_, config) => {
    await rig.start([config]);
    await compareBindings('pcscd, libccid and the simulated USB reader', TWIN_READER);
  });
  await rig.start([vpcdConfig()]);
  await withCard('vpcd', () => compareBindings('pcscd, vpcd and no reader at all', VPCD_READER));
  await rig.start([vpcdConfig()]);
  await withCard('bridge', compareAcknowledgements);
} finally {
  await rig.close();
}
