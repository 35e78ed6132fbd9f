import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { relayEndpoint } from '@acr3901/relay';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { cardFor, ONE_SHOT, STATUS, start } from './commands.js';

const TROUBLE = { success: 'none', failure: 'lost', 'Ctrl-C': 'stall' };
/** For a command that stops short of the handshake. */
const KEYLESS = { success: 'none', failure: 'unavailable', 'Ctrl-C': 'searching' };
const folder = mkdtempSync(join(tmpdir(), 'acr3901-preload-'));
const preload = join(folder, 'preload.mjs');

// Bundled once, since a TypeScript loader would double the cost of each process.
beforeAll(async () => {
  const source = new URL('exit-preload.ts', import.meta.url);
  await build({
    entryPoints: [fileURLToPath(source)],
    outfile: preload,
    bundle: true,
    format: 'esm',
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(source) },
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

describe.concurrent.each(['ble', 'usb'])('over %s, a process exits unaided', (route) => {
  function run(command: string, trouble: string, context) {
    const FIELD_SCENE = JSON.stringify({ route, card: cardFor(command), trouble });
    return start(command, route, context, {
      env: { NODE_OPTIONS: `--import=${preload}`, FIELD_SCENE },
    });
  }

  const cases = [
    ...ONE_SHOT.flatMap((command) =>
      Object.entries(route === 'ble' && command === 'doctor' ? KEYLESS : TROUBLE).map((rest) => [
        command,
        ...rest,
      ]),
    ),
    ['scan --duration 0.1', 'success', 'none'],
    ['scan', 'failure', 'unavailable'],
    // Listing USB devices leaves no time for a Ctrl-C.
    ...(route === 'ble' ? ['scan --duration 600', 'atr'] : []).map((one) => [
      one,
      'Ctrl-C',
      'searching',
    ]),
    ['watch --duration 0.1', 'success', 'none'],
    // These two outlast a lost link, and the bridge has no end but Ctrl-C.
    ['watch --duration 0.1', 'failure', 'unavailable'],
    ['watch', 'Ctrl-C', 'stall'],
    ['pcsc-bridge', 'failure', 'unavailable'],
    ['pcsc-bridge', 'Ctrl-C', 'stall'],
  ];
  for (const [command, ending, trouble] of cases) {
    test(`${command}: ${ending} (${trouble})`, (context) =>
      run(command, trouble, context).expectEnd(ending));
  }

  for (const ending of route === 'ble' ? Object.keys(STATUS) : []) {
    test(`relay: ${ending}`, async (context) => {
      const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      context.onTestFinished(() => server.close());
      await once(server, 'listening');
      const relay = run(`relay ws://127.0.0.1:${server.address().port}`, TROUBLE[ending], context);
      const [socket] = await once(server, 'connection');
      const endpoint = relayEndpoint(socket);
      await (await openBluetooth(endpoint, { ledger: memoryLedger() })).connect().catch(() => {});
      if (ending === 'success') await endpoint.close();
      if (ending === 'failure') socket.close(4100, 'Not to be dialled again.');
      await relay.expectEnd(ending);
    });
  }
});
