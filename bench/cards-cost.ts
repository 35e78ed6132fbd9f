// What a job on a card costs over the modelled Bluetooth link.
import type { SimulatedCard } from '@acr3901/simulator';
import type { ApduChannel } from '@acr3901/types';
import type { Exchange } from '@acr3901-internal/testing/counterparts/rig';
import { exchangePackets, timeOnCard } from './intervals-model.js';

export const INTERVAL = 30;
export const HEADINGS = `${'APDUs'.padStart(55)}${'packets'.padStart(9)}${'seconds'.padStart(9)}`;

export type Work = (channel: ApduChannel) => Promise<unknown>;

export interface Cost {
  apdus: number;
  packets?: number;
  seconds?: number;
}

/** Does `work` with the card over the modelled link. */
export async function measure(card: SimulatedCard, work: Work): Promise<Required<Cost>> {
  let [apdus, packets] = [0, 0];
  const exchange = async (command: Uint8Array): Promise<Uint8Array> => {
    const response = await card.exchange(command);
    apdus++;
    packets += exchangePackets(command.length, response.length);
    return response;
  };
  const milliseconds = await timeOnCard({ ...card, exchange }, INTERVAL, work);
  return { apdus, packets, seconds: milliseconds / 1000 };
}

/** What a peer's exchanges would cost on the same link. */
export function replay(atr: Uint8Array, exchanges: Exchange[]): Promise<Required<Cost>> {
  let next = 0;
  return measure({ atr, exchange: () => exchanges[next++].response }, async (channel) => {
    for (const { command } of exchanges) await channel.exchange(command);
  });
}

export function show(name: string, { apdus, packets, seconds }: Cost): void {
  const figures = [apdus, packets ?? '', seconds?.toFixed(2) ?? ''];
  console.log(
    `  ${name.padEnd(44)}${figures.map((figure) => `${figure}`.padStart(9)).join('')}`.trimEnd(),
  );
}
