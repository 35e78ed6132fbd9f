import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { SimulatedReader } from '@acr3901/simulator';
import { runCli, startNode } from '@acr3901-internal/testing/cli';
import { describeWith, lacking } from '@acr3901-internal/testing/needs';
import { onBluez } from '@acr3901-internal/testing/noble/links';
import { fakeAdapter } from '@acr3901-internal/testing/noble/rig';
import { expect, test, vi } from 'vitest';

const program = fileURLToPath(new URL('default-program.js', import.meta.url));

test.each(['darwin', 'win32'])('on %s a program ends by itself after close()', async (system) => {
  const { env, report } = fakeAdapter({ system });
  const { done } = startNode([program, 'close'], { env });
  expect(await done).toEqual({ status: 0, stdout: 'connected\n', stderr: '' });
  expect(report().attempts).toBe(0);
});

describeWith('on BlueZ', lacking('dbus-daemon'), () => {
  test.each([
    ['close', 0],
    ['throw', 1],
    ['stay', 130],
  ])('a program that is to %s ends with %i, and frees the reader', async (task, status) => {
    const bluez = await onBluez(new SimulatedReader());
    const env = { DBUS_SYSTEM_BUS_ADDRESS: bluez.address };
    const { child, done } = startNode([program, task], { env });
    if (task === 'stay') void once(child.stdout, 'data').then(() => child.kill('SIGINT'));
    expect(await done).toMatchObject({ status, stdout: 'connected\n' });
    await vi.waitUntil(() => !bluez.connected(), { timeout: 30_000 });
  });
});

test('a stack that could not start does not crash the exit', async () => {
  const { env } = fakeAdapter({ state: 'no kernel support' });
  const { status, stderr } = await runCli(['atr'], {
    env: { ...env, ACR3901_BLUETOOTH_STACK: '@stoprocent/noble' },
  });
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(/^Error: No Bluetooth Low Energy adapter.*\n$/),
  });
});
