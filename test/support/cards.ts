import { toHex } from '@acr3901/codec';
import { encodeApdu } from '@acr3901/iso7816';
import { isoCard, type SimulatedCard } from '@acr3901/simulator';

export const pattern = (length: number) => Uint8Array.from({ length }, (_, i) => i * 7 + (i >> 8));

/** The simulated ISO card answers this with the same data. */
export const echo = (data: Uint8Array) =>
  encodeApdu({ cla: 0x80, ins: 0xee, p1: 0, p2: 0, data, le: data.length > 255 ? 65536 : 256 });

export const nextEvent = (reader, name) =>
  new Promise((resolve) => {
    const stop = reader.on(name, (value) => {
      stop();
      resolve(value);
    });
  });

/** A card that records its commands as hex, and can be made to sit on one. */
export function watchedCard(card: SimulatedCard = isoCard()) {
  const seen: string[] = [];
  let hold: (() => Promise<void>) | undefined;
  return {
    atr: card.atr,
    seen,
    reset: () => card.reset?.(),
    async exchange(command) {
      seen.push(toHex(command));
      const [wait, response] = [hold, card.exchange(command)];
      hold = undefined;
      await wait?.();
      return response;
    },
    holdNext() {
      let release = () => {};
      const released = new Promise<void>((resolve) => {
        release = resolve;
      });
      const reached = new Promise<void>((resolve) => {
        hold = () => {
          resolve();
          return released;
        };
      });
      return { reached, release };
    },
  };
}
