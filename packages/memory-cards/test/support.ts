import { fromHex, toHex } from '@acr3901/codec';
import { type MemoryCardModel, type OpenOptions, openMemoryCard } from '@acr3901/memory-cards';
import {
  type ChipOptions,
  memoryChip,
  type SimulatedChip,
  SimulatedReader,
} from '@acr3901/simulator';
import { Acr3901Error } from '@acr3901/types';
import { expect } from 'vitest';

export const consent = { consent: true };
/** Opens without the checks of the model, for tests that count commands. */
export const forced = { force: true };

/** A chip whose saved fields have been patched: `{ configuration: { 0x10: '3F' } }`. */
export function patchedChip(
  model: MemoryCardModel,
  patches: Record<string, Record<number, string>>,
  options?: ChipOptions,
) {
  const saved = memoryChip(model, options).save();
  for (const [field, edits] of Object.entries(patches)) {
    const bytes = fromHex(saved[field] as string);
    for (const [address, hex] of Object.entries(edits)) bytes.set(fromHex(hex), Number(address));
    saved[field] = toHex(bytes);
  }
  return SimulatedReader.restore({ ...new SimulatedReader().save(), card: saved })
    .card as SimulatedChip;
}

/** A bare channel to a chip. It logs commands, and `intercept` may answer in the chip's place. */
export function wire(chip: ReturnType<typeof memoryChip>) {
  const channel = {
    atr: chip.atr,
    sent: [] as string[],
    intercept: (_apdu: string): string | undefined | Promise<string | undefined> => undefined,
    async exchange(command: Uint8Array) {
      const apdu = toHex(command, ' ');
      channel.sent.push(apdu);
      const answer = await channel.intercept(apdu);
      return answer === undefined ? chip.exchange(command) : fromHex(answer);
    },
    starting: (prefix: string) => channel.sent.filter((apdu) => apdu.startsWith(prefix)),
  };
  return channel;
}

/** An open driver, with the log emptied. */
export async function bench<Model extends MemoryCardModel>(
  model: Model,
  chip = memoryChip(model),
  options?: OpenOptions,
) {
  const channel = wire(chip);
  const card = await openMemoryCard(channel, model, options);
  channel.sent.length = 0;
  return { card, chip, channel };
}

/** The error with which a call rejects. */
export async function failure(call: Promise<unknown>) {
  const error = await call.then(
    () => expect.unreachable('The call should have been refused.'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(Acr3901Error);
  return error as Acr3901Error;
}

export const cells = (chip: { memory: Uint8Array }, address: number, length: number) =>
  toHex(chip.memory.subarray(address, address + length), ' ');

export { memoryChip };
