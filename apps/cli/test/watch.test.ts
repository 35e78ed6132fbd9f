import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { define } from '../src/commands/watch.js';
import { Context } from '../src/context.js';
import { THROWAWAY_LEDGER } from '../src/keys/ledger.js';

test('watch heeds a Ctrl-C that comes while the verdict on the key is stored', async () => {
  const interruption = new AbortController();
  vi.spyOn(THROWAWAY_LEDGER, 'record').mockImplementation(async (_reader, _key, verdict) => {
    if (verdict === 'worked') interruption.abort();
  });
  vi.stubEnv('ACR3901_MASTER_KEY', undefined);
  const context = new Context(() => ({ reader: 'sim' }), interruption.signal);
  const event = vi.spyOn(context, 'event').mockImplementation(() => {});
  const command = new Command();
  define(command, context);

  await command.parseAsync(['--duration', '1'], { from: 'user' });
  expect(interruption.signal.aborted).toBe(true);
  expect(event).not.toHaveBeenCalled();
});
