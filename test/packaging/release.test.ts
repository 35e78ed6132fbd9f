// What was written against the release, taken from git as it was, runs on what is built now.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openBluetooth } from '@acr3901/reader';
import * as relay from '@acr3901/relay';
import { isoCard, SimulatedReader } from '@acr3901/simulator';
import { scratchFolder } from '@acr3901-internal/testing/cli';
import { describeWith, root } from '@acr3901-internal/testing/needs';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { outsideFolder } from '@acr3901-internal/testing/outside';
import { until } from '@acr3901-internal/testing/pcsc/pcscd';
import { start, succeed } from '@acr3901-internal/testing/processes';
import { build } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';

const RELEASE = 'f4321a2';
const TSX = [process.execPath, '--import', 'tsx'];

const hasRelease = spawnSync('git', ['cat-file', '-e', RELEASE], { cwd: root }).status === 0;

describeWith('the release', hasRelease ? [] : [`git and commit ${RELEASE}`], () => {
  const old = outsideFolder();
  let oldRelay: typeof relay;

  beforeAll(async () => {
    const parts = ['examples', 'package.json', 'packages'];
    const input = execFileSync('git', ['archive', RELEASE, ...parts], {
      cwd: root,
      maxBuffer: 2 ** 26,
    });
    execFileSync('tar', ['-x'], { cwd: old, input });
    symlinkSync(join(root, 'node_modules'), join(old, 'node_modules'));
    const source = (name: string) => join(old, 'packages', name, 'src/index.ts');
    const outfile = join(old, 'relay.js');
    await build({
      entryPoints: [source('relay')],
      alias: { '@acr3901/codec': source('codec'), '@acr3901/types': source('types') },
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      bundle: true,
      format: 'esm',
      outfile,
    });
    oldRelay = await import(pathToFileURL(outfile).href);
  });

  test('has examples that still type-check', async () => {
    const mains = readdirSync(join(old, 'examples'), { recursive: true })
      .filter((file) => file.endsWith('main.ts'))
      .map((file) => `examples/${file}`);
    const flags = '--noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node';
    const tsc = [process.execPath, 'node_modules/typescript/bin/tsc', ...flags.split(' ')];
    expect(await succeed([...tsc, ...mains], { cwd: old })).toBe('');
  });

  test.each([
    ['memory-card/main.ts SLE4442 --reader sim', /A2 13 10 91/],
    ['read-file/main.ts 0101', /^(([\dA-F]{2}\s){16}){64}$/],
    ['testing/main.ts', /^([\dA-F]{2}\s){8}$/],
    ['testing/application.test.ts', /pass 3$/m],
    ['verify-pin/main.ts 80', /The PIN is right/],
    ['wait-for-cards/main.ts 1', /^3B /],
  ])('has an example that still runs: %s', async (line, prints) => {
    const command = [...TSX, ...`examples/${line}`.split(' ')];
    // The changelog's step for a PIN under the factory key.
    const env = { ...fakeAdapter().env, ACR3901_MASTER_KEY: 'FF'.repeat(16) };
    const { child, done } = start(command, { cwd: old, env });
    child.stdin.write('1234\n');
    expect(await done).toMatchObject({ status: 0, stdout: expect.stringMatching(prints) });
  });

  test('has a data server that still serves its own relay client', async () => {
    const main = [...TSX, 'examples/data-server/main.ts', '--dir', scratchFolder()];
    const env = { ACR3901_MASTER_KEY: 'FF'.repeat(16) };
    const token = (await succeed([...main, 'add', 'SIM-000001'], { cwd: old, env })).trim();
    const { child, output } = start([...main, 'serve', '--port', '0'], { cwd: old });
    onTestFinished(() => void child.kill());
    await until('the server', () => output.stdout.includes('\n'));
    const socket = oldRelay.openRelaySocket(/ws:\S+/.exec(output.stdout)[0], { token, WebSocket });
    const forwarding = oldRelay.forwardReader(socket, new SimulatedReader({ card: isoCard() }));
    await until('the card', () => output.stdout.includes('status'));
    await forwarding.close();
    expect(output.stdout).toMatch(/SIM-000001: ATR 3B\w+, challenge \w{16}, status 9000/);
  });

  test("has a relay server that takes today's client", async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const socket = relay.openRelaySocket(`ws://127.0.0.1:${server.address().port}`, { WebSocket });
    const forwarding = relay.forwardReader(socket, new SimulatedReader({ card: isoCard() }));
    const [accepted] = await once(server, 'connection');
    const reader = await openBluetooth(oldRelay.relayEndpoint(accepted));
    const { data } = await (await reader.connect()).transmit('80 EE 00 00 02 CA FE 00');
    await reader.close();
    await forwarding.close();
    expect(data).toEqual(Uint8Array.of(0xca, 0xfe));
  });
});
