import { setImmediate as nextTurn } from 'node:timers/promises';
import { openBluetooth } from '@acr3901/reader';
import { SimulatedReader } from '@acr3901/simulator';
import { createSpecimen } from '@acr3901/simulator/specimens';
import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { define } from '../src/commands/piv.js';
import { Context } from '../src/context.js';
import { withReader } from '../src/readers.js';

vi.mock('../src/readers.js');

test('Ctrl-C during a signature does not leave the PIN verified', async () => {
  vi.stubEnv('ACR3901_CARD_PIN', '123456');
  onTestFinished(() => void vi.unstubAllEnvs());
  const [specimen, stop] = [createSpecimen('piv'), new AbortController()];
  const exchange = async (command) => {
    if (command[1] === 0x87) {
      stop.abort();
      await nextTurn();
    }
    return specimen.exchange(command);
  };
  const frames = [];
  const reader = await openBluetooth(new SimulatedReader({ card: { ...specimen, exchange } }), {
    trace: ({ layer, direction, summary }) =>
      layer === 'frame' && direction === 'out' && frames.push(summary),
  });
  vi.mocked(withReader).mockImplementation((_, work) => work(reader).finally(() => reader.close()));

  const command = new Command();
  define(command, new Context(() => ({ json: true }), stop.signal));
  await expect(
    command.parseAsync(['sign', import.meta.filename], { from: 'user' }),
  ).rejects.toMatchObject({ code: 'ABORTED' });
  expect(frames.at(-1)).toMatch(/power.?off/i);
});
