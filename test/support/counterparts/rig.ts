import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SimulatedCard } from '@acr3901/simulator';
import { listPcscReaders } from '@acr3901/transport-node/pcsc';
import { loadQuickAck } from '../../../packages/pcsc-bridge/src/quick-ack.js';
import { Pcscd, until, vpcdConfig } from '../pcsc/pcscd.js';
import { serveCard } from '../pcsc/vpcd-card.js';

export interface Exchange {
  command: Uint8Array;
  response: Uint8Array;
}

export interface RunOptions {
  /** The exit status that means success. */
  status?: number;
  encoding?: BufferEncoding;
  input?: string;
}

/** A program's view of the rig: a card in the reader, a new home folder, and no network. */
export interface Desk {
  home: string;
  /** Every APDU that has reached the card. */
  exchanges: Exchange[];
  /** Runs a program in `home`, and returns its stdout. */
  run(command: string[], options?: RunOptions): Promise<string>;
}

/** cardpeek prompts for ever once its input ends. */
const MAX_OUTPUT = 4_000_000;

const hasCard = async (): Promise<boolean> => Boolean((await listPcscReaders())[0]?.card);

/** A private pcscd, in whose virtual reader cards take turns. */
export class Rig {
  readonly #pcscd: Pcscd;

  static async start(): Promise<Rig> {
    const pcscd = await Pcscd.create();
    await pcscd.start([vpcdConfig()]);
    return new Rig(pcscd);
  }

  private constructor(pcscd: Pcscd) {
    this.#pcscd = pcscd;
  }

  async withCard<Result>(
    card: SimulatedCard,
    work: (desk: Desk) => Promise<Result>,
  ): Promise<Result> {
    const exchanges: Exchange[] = [];
    const exchange = async (command: Uint8Array): Promise<Uint8Array> => {
      const response = await card.exchange(command);
      exchanges.push({ command: command.slice(), response });
      return response;
    };
    const home = mkdtempSync(join(this.#pcscd.folder, 'home-'));
    const takeOut = await this.#insert({ ...card, exchange });
    try {
      return await work({
        home,
        exchanges,
        run: (command, options) => this.#run(home, command, options),
      });
    } finally {
      takeOut();
      await until('the card to leave', async () => !(await hasCard()));
    }
  }

  close(): Promise<void> {
    return this.#pcscd.close();
  }

  /** pcscd overlooks a card that comes before its poll has seen the last one go. */
  async #insert(card: SimulatedCard): Promise<() => void> {
    for (let tries = 1; ; tries++) {
      const takeOut = serveCard(await this.#pcscd.dial(), card, await loadQuickAck());
      try {
        await until('the card', hasCard, 8000);
        return takeOut;
      } catch (error) {
        takeOut();
        if (tries === 3) throw error;
        await sleep(1500);
      }
    }
  }

  async #run(
    home: string,
    command: string[],
    { status = 0, encoding = 'utf8', input }: RunOptions = {},
  ): Promise<string> {
    const [program, ...args] = this.#pcscd.inside('env', '-C', home, ...command);
    const env = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8', TZ: 'UTC' };
    const child = spawn(program, args, { env, timeout: 120_000, killSignal: 'SIGKILL' });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding(encoding).on('data', (text) => {
        output[name] += text;
        if (output[name].length > MAX_OUTPUT) child.kill('SIGKILL');
      });
    }
    // A program may end without reading its input.
    child.stdin.on('error', () => {}).end(input);
    const [ended] = await once(child, 'close');
    if (ended === status) return output.stdout;
    const said = `${output.stdout.slice(-2000)}${output.stderr.slice(-2000)}`;
    throw new Error(`${command.join(' ')} ended with status ${ended}:\n${said}`);
  }
}
