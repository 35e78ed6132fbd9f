// The other programs that bench/cards.ts counts, each on a specimen.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Specimen } from '@acr3901/simulator/specimens';
import type { Desk, Exchange, Rig } from '@acr3901-internal/testing/counterparts/rig';
import { here } from './processes.js';

/** A peer that runs here, or the APDUs that were counted for one elsewhere. */
export type Peer = {
  name: string;
  /** It leaves out fields that we read, so its packets are no goal. */
  readsLess?: boolean;
} & ({ run(card: Specimen, rig: Rig): Promise<Exchange[]> } | { apdus: number });

/** A program that reads the card through pcscd. */
export const program = (name: string, work: (desk: Desk) => Promise<unknown>): Peer => ({
  name,
  run: (card, rig) =>
    rig.withCard(card, async (desk) => {
      await work(desk);
      return desk.exchanges;
    }),
});

type Callback = (error: null, response: Buffer) => void;

interface ThaiReader {
  readData(
    reader: {
      transmit(command: Buffer, size: number, protocol: number, done: Callback): void;
      disconnect(): void;
    },
    protocol: number,
    withPhoto: boolean,
    report: (step: { status: string; obj?: { citizenId?: string } }) => void,
  ): Promise<void>;
}

const THAI_READER = '@privageapp/thai-national-id-reader';

/** Only this benchmark wants it, so it stays out of the workspace. Its PC/SC binding is not built. */
function loadThaiReader(): ThaiReader {
  const cache = here('../node_modules/.cache/acr3901-bench-cards');
  const folder = join(cache, 'node_modules', THAI_READER);
  if (!existsSync(folder)) {
    console.error(`Installing ${THAI_READER} 1.0.4.`);
    mkdirSync(cache, { recursive: true });
    execFileSync('npm', [
      'install',
      '--prefix',
      cache,
      '--no-audit',
      '--ignore-scripts',
      `${THAI_READER}@1.0.4`,
    ]);
  }
  return createRequire(import.meta.url)(join(folder, 'logics.js'));
}

/** Its own reading code, with the card in the place of its PC/SC reader. */
export const thaiReader = (withPhoto: boolean): Peer => ({
  name: THAI_READER,
  // It skips the issuer, the card's number and the last 60 bytes of the address.
  readsLess: !withPhoto,
  async run(card) {
    const exchanges: Exchange[] = [];
    const reader = {
      transmit(command: Buffer, _size: number, _protocol: number, done: Callback): void {
        const response = card.exchange(command);
        exchanges.push({ command, response });
        done(null, Buffer.from(response));
      },
      disconnect(): void {},
    };
    let number: string | undefined;
    await loadThaiReader().readData(reader, 1, withPhoto, ({ obj }) => {
      number = obj?.citizenId;
    });
    if (number !== (card as Specimen<'thai-id'>).fields.personalNumber) {
      throw new Error(`${THAI_READER} misread the card.`);
    }
    return exchanges;
  },
});
