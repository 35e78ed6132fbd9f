import { openBluetooth } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { expect, test, vi } from 'vitest';
import { Context } from '../src/context.js';
import { withBluetooth } from '../src/readers.js';
import { untilStopped, withWatch } from '../src/watching.js';

test('a watch that never reaches the reader says why once, and fails at its end', async () => {
  const context = new Context(() => ({}), new AbortController().signal);
  const note = vi.spyOn(context, 'note').mockImplementation(() => {});
  const open = () => Promise.reject(new Acr3901Error('NOT_FOUND', 'It is off.'));
  const watching = withWatch(open, context, { read() {}, duration: 400 }, untilStopped);
  await expect(watching).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(note.mock.calls).toEqual([['Waiting for the reader: It is off.']]);
});

test('after Ctrl-C in a handshake, a command lasts until the verdict is stored', async () => {
  const stop = new AbortController();
  const context = new Context(() => ({ reader: 'sim' }), stop.signal);
  let isStored = false;
  const end = async () => {
    stop.abort();
    await new Promise((resolve) => setTimeout(resolve, 50));
    isStored = true;
  };
  const ledger = { begin: async () => ({ async beforeProof() {}, end }) };
  const opening = withBluetooth(context, (endpoint) =>
    openBluetooth(endpoint, { ledger, signal: stop.signal }),
  );
  await expect(opening).rejects.toMatchObject({ code: 'ABORTED' });
  expect(isStored).toBe(true);
});
