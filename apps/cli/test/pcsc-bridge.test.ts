import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromHex, toHex } from '@acr3901/codec';
import { isoCard } from '@acr3901/simulator';
import { runCli, startCli } from '@acr3901-internal/testing/cli';
import { expect, onTestFinished, test } from 'vitest';

/** The CLI's connection to a server that stands in for vpcd. test/system/pcsc has the real one. */
async function bridgeToFake() {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const cli = startCli(['--reader', 'sim', 'pcsc-bridge', '--port', `${port}`]);
  const [socket] = (await once(server, 'connection')) as [Socket];
  let received = '';
  socket.setNoDelay().on('error', () => {});
  socket.on('data', (chunk) => {
    received += toHex(chunk);
  });
  const closed = new Promise((resolve) => socket.on('close', resolve));
  return { cli, socket, closed, received: () => received };
}

test('the bridge reads messages however TCP cuts or joins them', async () => {
  const { socket, received } = await bridgeToFake();
  const { atr } = isoCard();
  const requests = '0001 01  0001 04  0007 80EE000001AA00';
  const answers = `${toHex([0, atr.length])}${toHex(atr)}0003AA9000`;
  socket.write(fromHex(requests));
  for (const byte of fromHex(requests)) {
    socket.write(Uint8Array.of(byte));
    await sleep(5);
  }
  await expect.poll(received, { timeout: 20_000 }).toBe(answers + answers);
});

test('an APDU with no power-on before it belongs to a lost session, and gets no answer', async () => {
  const { cli, socket, closed, received } = await bridgeToFake();
  socket.write(fromHex('0007 80EE000001AA00'));
  await closed;
  expect(received()).not.toContain('9000');
  await expect.poll(() => cli.output.stdout, { timeout: 20_000 }).toContain('not powered');
  expect(cli.child.exitCode).toBeNull();
});

test.each(['0', '65536', 'abc'])('port %s is a usage error', async (port) => {
  expect(await runCli(['--reader', 'sim', 'pcsc-bridge', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 to 65535'),
  });
});

test('another machine needs --allow-insecure', async () => {
  expect(await runCli(['--reader', 'sim', 'pcsc-bridge', '--host', 'vpcd.invalid'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/unencrypted.*--allow-insecure/),
  });
});
