import { spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { concatBytes, toHex, xorChecksum } from '@acr3901/codec';
import type { Endpoint, UsbLink } from '@acr3901/types';
import { kill, TWIN_DRIVER, until } from './pcscd.js';

export const TWIN_READER = 'ACS ACR3901U ICC Reader 00 00';

const SYNC_ACK = [0x03, 0x06];
const HEADER = 10;
/** The escapes with which the driver greets a GemPC Twin. They mean nothing to an ACR3901. */
const GREETINGS = ['02', '010101', '6A'];

const messageLength = (message: Uint8Array): number => HEADER + message[1] + 256 * message[2];

export interface Twin {
  /** The entry for reader.conf. */
  config: string;
  /** Asks the driver for more time for the command in hand. */
  extend(): void;
  stop(): Promise<void>;
}

/**
 * Puts a CCID reader on a pseudo-terminal, where libccid's serial driver can reach it without USB.
 * That driver is fixed at TPDU level.
 */
export async function startTwin(folder: string, reader: Endpoint<UsbLink>): Promise<Twin> {
  const link = await reader.connect();
  const tty = join(folder, 'tty');
  rmSync(tty, { force: true });
  const socat = spawn('socat', [`PTY,link=${tty},raw,echo=0`, 'STDIO'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  socat.stdin.on('error', () => {});
  let command: Uint8Array = new Uint8Array();

  // The line is half duplex, so the driver expects its own frame back before each answer.
  const answer = (message: Uint8Array): void => {
    const frame = concatBytes(SYNC_ACK, message);
    socat.stdin.write(concatBytes(command, frame, [xorChecksum(frame)]));
  };

  let reply: Uint8Array = new Uint8Array();
  await link.subscribe('bulk', (transfer) => {
    reply = concatBytes(reply, transfer);
    if (reply.length < HEADER || reply.length < messageLength(reply)) return;
    answer(reply.subarray(0, messageLength(reply)));
    reply = new Uint8Array();
  });

  let received: Uint8Array = new Uint8Array();
  socat.stdout.on('data', async (chunk: Uint8Array) => {
    received = concatBytes(received, chunk);
    if (received.length < 2 + HEADER || received.length < 3 + messageLength(received.subarray(2))) {
      return;
    }
    command = received;
    received = new Uint8Array();
    const message = command.slice(2, -1);
    if (message[0] === 0x6b && GREETINGS.includes(toHex(message.subarray(HEADER)))) {
      answer(Uint8Array.of(0x83, 0, 0, 0, 0, message[5], message[6], 0, 0, 0));
    } else await link.write(message);
  });

  await until('the pseudo-terminal', () => existsSync(tty));
  return {
    config: `FRIENDLYNAME "ACS ACR3901U ICC Reader"\nDEVICENAME ${tty}:GemPCTwin\nLIBPATH ${TWIN_DRIVER}\n`,
    extend: () => answer(Uint8Array.of(0x80, 0, 0, 0, 0, command[7], command[8], 0x80, 1, 0)),
    async stop() {
      await kill(socat);
      await link.close();
    },
  };
}
