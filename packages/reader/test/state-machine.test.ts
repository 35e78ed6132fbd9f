import { openReader } from '@acr3901/reader';
import { Acr3901Error } from '@acr3901/types';
import { outcome, useFakeTimers } from '@acr3901-internal/testing/reader/rig';
import { expect, test, vi } from 'vitest';

const UP = { atr: Uint8Array.of(0x3b, 0) };
const refuse = (code) => () => Promise.reject(new Acr3901Error(code, 'No.'));

/** A reader over a slot that does only what a test tells it to. */
async function scripted() {
  const slot = {
    id: 'mine',
    closed: new Promise(() => {}),
    close: async () => {},
    subscribe: vi.fn(),
    powerOn: vi.fn(async () => UP),
    powerOff: vi.fn(async () => {}),
    presence: vi.fn(async () => 'present'),
    escape: () => new Promise((resolve) => setTimeout(resolve, 1000, [0x84, 0])),
  };
  const reader = await openReader({ connect: async () => slot });
  const heard = [];
  for (const name of ['cardInserted', 'cardRemoved']) reader.on(name, () => heard.push(name));
  return { slot, reader, heard, emit: slot.subscribe.mock.calls[0][0] };
}

test.each([
  ['NO_CARD', ['cardRemoved']],
  ['READER_ERROR', []],
])(
  'a power-on that fails with %s announces %j, and leaves no power to cut',
  async (code, events) => {
    const { slot, reader, heard } = await scripted();
    await reader.presence();
    slot.powerOn.mockImplementation(refuse(code));
    expect((await outcome(reader.connect())).code).toBe(code);
    await reader.close();
    expect([heard, slot.powerOff.mock.calls]).toEqual([events, []]);
  },
);

test('a slot that is empty from the start announces nothing', async () => {
  const { slot, reader, heard } = await scripted();
  slot.powerOn.mockImplementation(refuse('NO_CARD'));
  await outcome(reader.connect());
  expect(heard).toEqual([]);
});

test.each([
  ['removed', 'NO_CARD'],
  ['unpowered', 'CARD_REMOVED'],
])('a power-on during which the card is %s gives %s, and is not repeated', async (event, code) => {
  useFakeTimers();
  const { slot, reader, emit } = await scripted();
  slot.presence.mockResolvedValue('absent');
  slot.powerOn.mockImplementation(async () => emit(event) ?? emit(event) ?? UP);
  expect((await outcome(reader.connect())).code).toBe(code);
  expect([slot.powerOn.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test("a removal does not end a slow call of the reader's own", async () => {
  useFakeTimers();
  const { reader, emit } = await scripted();
  const call = outcome(reader.firmwareVersion());
  emit('removed');
  await vi.advanceTimersByTimeAsync(1000);
  expect((await call).code).toBe('none');
});

test('a burst of changes costs one query, and a later change another', async () => {
  const { slot, emit } = await scripted();
  for (const queries of [1, 2]) {
    for (let i = 0; i < 5; i++) emit('changed');
    await new Promise(setImmediate);
    expect(slot.presence).toHaveBeenCalledTimes(queries);
  }
});
