import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memoryLedger } from '@acr3901/keys';
import { openBluetooth } from '@acr3901/reader';
import { relayEndpoint } from '@acr3901/relay';
import { runCli, scratchFolder, startCli } from '@acr3901-internal/testing/cli';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';

async function listen(options = {}) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, ...options });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return {
    server,
    url: `ws://127.0.0.1:${server.address().port}`,
    accepted: once(server, 'connection'),
  };
}

test('forwards a reader until the server is done, with the token from a file', async () => {
  const { url, accepted } = await listen();
  const tokenFile = join(scratchFolder(), 'token');
  writeFileSync(tokenFile, 'secret-1\n');
  const { done } = startCli(['--reader', 'sim', '--json', 'relay', url, '--token-file', tokenFile]);
  const [socket, request] = await accepted;
  expect(request.headers['sec-websocket-protocol']).toBe('acr3901-relay,bearer.secret-1');
  const endpoint = relayEndpoint(socket);
  const reader = await openBluetooth(endpoint, { ledger: memoryLedger() });
  const { data } = await (await reader.connect()).transmit('80EE000002CAFE00');
  expect(data).toEqual(Uint8Array.of(0xca, 0xfe));
  await reader.close();
  await endpoint.close();
  const { status, stdout, stderr } = await done;
  const events = stdout.trim().split('\n');
  expect(events.map((line) => JSON.parse(line).event)).toEqual(['connected', 'released']);
  expect(stdout + stderr).not.toContain('secret-1');
  expect(status).toBe(0);
});

test('Ctrl-C ends the link and closes the socket in good order', async () => {
  const { url, accepted } = await listen();
  const { child, done } = startCli(['--reader', 'sim', 'relay', url]);
  const endpoint = relayEndpoint((await accepted)[0]);
  await endpoint.connect();
  child.kill('SIGINT');
  expect(await endpoint.closed).toBeUndefined();
  expect((await done).status).toBe(130);
});

test('it dials again after a restart, and lets only two wrong keys through in all', async () => {
  const { server, url } = await listen();
  const { done } = startCli(['--reader', 'sim', 'relay', url]);
  // A server that forgets everything when it restarts.
  const open = (socket) =>
    openBluetooth(relayEndpoint(socket), { masterKey: '5A'.repeat(16), ledger: memoryLedger() });
  let refusals = 0;
  server.on('connection', async (socket) => {
    const { code } = await open(socket).catch((error) => error);
    if (code === 'AUTH_FAILED') refusals++;
    socket.close(1001);
  });
  const { status, stderr } = await done;
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Dialling again.*Forwarding stopped/s),
  ]);
  expect(refusals).toBe(2);
});

test('a server that closes for good is not dialled again', async () => {
  const { url, accepted } = await listen();
  const { done } = startCli(['--reader', 'sim', 'relay', url]);
  (await accepted)[0].close(4100, 'The token was replaced.');
  expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('replaced') });
});

test('a refused token is a failure that says what to check', async () => {
  const { url } = await listen({ verifyClient: () => false });
  const env = { ACR3901_RELAY_TOKEN: 'wrong' };
  const { status, stderr } = await runCli(['--reader', 'sim', 'relay', url], { env });
  expect(stderr).toMatch(/401.*token/);
  expect(status).toBe(1);
});

test('a bad address or a route without Bluetooth is bad usage', async () => {
  const { url } = await listen();
  const results = await Promise.all([
    runCli(['--reader', 'sim', 'relay', 'nonsense']),
    runCli(['--reader', 'usb', 'relay', url]),
  ]);
  expect(results).toMatchObject([
    { status: 2, stderr: expect.stringContaining('wss://') },
    { status: 2, stderr: expect.stringContaining('--reader ble') },
  ]);
});
