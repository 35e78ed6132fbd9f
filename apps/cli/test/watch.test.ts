import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { define } from '../src/commands/watch.js';
import { Context } from '../src/context.js';

const interruption = vi.hoisted(() => new AbortController());

vi.mock('@acr3901/keys', async (original) => {
  const keys = await original();
  const begin = async () => ({ beforeProof() {}, end: () => interruption.abort() });
  return { ...keys, memoryLedger: () => ({ ...keys.memoryLedger(), begin }) };
});

test('watch heeds a Ctrl-C that comes while the verdict on the key is stored', async () => {
  vi.stubEnv('ACR3901_MASTER_KEY', undefined);
  const context = new Context(() => ({ reader: 'sim' }), interruption.signal);
  const event = vi.spyOn(context, 'event').mockImplementation(() => {});
  const command = new Command();
  define(command, context);

  await expect(command.parseAsync(['--duration', '1'], { from: 'user' })).rejects.toMatchObject({
    code: 'ABORTED',
  });
  expect(interruption.signal.aborted).toBe(true);
  expect(event).not.toHaveBeenCalled();
});
