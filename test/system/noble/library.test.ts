import { fileURLToPath } from 'node:url';
import { startNode } from '@acr3901-internal/testing/cli';
import { fakeAdapter, IDLE } from '@acr3901-internal/testing/noble/rig';
import { expect, test } from 'vitest';

const program = fileURLToPath(new URL('program.js', import.meta.url));

/** Runs the program to its end. Unless its task is to close, it gets Ctrl-C once connected. */
async function runProgram(noble: string, task: string, scene = {}) {
  const { env, report } = fakeAdapter(scene);
  const { child, output, done } = startNode([program, noble, task], { env });
  child.stdout.on('data', () => {
    if (task !== 'close' && output.stdout === 'connected\n') child.kill('SIGINT');
  });
  const { status, stdout, stderr } = await done;
  return { status, stderr, last: stdout.trim().split('\n').at(-1), ...report() };
}

test.each(['default', '@stoprocent/noble'])('on %s a program ends by itself', async (noble) => {
  expect(await runProgram(noble, 'close')).toMatchObject({ status: 0, last: 'connected', ...IDLE });
});

test('it also ends by itself when the adapter cannot be used', async () => {
  expect(await runProgram('default', 'close', { state: 'forbidden' })).toMatchObject({
    status: 0,
    last: 'UNAVAILABLE',
  });
});

test.each(['default', '@stoprocent/noble'])('%s leaves Ctrl-C to the program', async (noble) => {
  expect(await runProgram(noble, 'handle-interrupt')).toMatchObject({ status: 0, last: 'closed' });
});

test.each(['default', '@stoprocent/noble'])(
  'on %s an unhandled Ctrl-C disconnects and gives 130',
  async (noble) => {
    expect(await runProgram(noble, 'stay')).toMatchObject({ status: 130, attempts: 1, ...IDLE });
  },
);
