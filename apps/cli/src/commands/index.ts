import type { Command } from 'commander';
import type { Context } from '../context.js';

export interface CommandEntry {
  summary: string;
  load(): Promise<{ define(command: Command, context: Context): void }>;
}

/** Only the command that is named gets loaded, which keeps the start quick. */
export const COMMANDS: Record<string, CommandEntry> = {
  read: { summary: 'recognise the card and print what it says', load: () => import('./read.js') },
  tachograph: {
    summary: "download a driver's tachograph card, or check a download",
    load: () => import('./tachograph/index.js'),
  },
  sign: { summary: "sign a file with a card's key", load: () => import('./sign.js') },
  certificate: { summary: "print a card's certificate", load: () => import('./certificate.js') },
  pin: { summary: "change or unblock a card's PIN", load: () => import('./pin.js') },
  piv: { summary: 'use any slot of a PIV card', load: () => import('./piv.js') },
  scan: { summary: 'list the readers in reach', load: () => import('./scan.js') },
  info: { summary: "show the reader's identity and settings", load: () => import('./info.js') },
  atr: { summary: "explain a card's answer to reset", load: () => import('./atr.js') },
  apdu: { summary: 'send APDUs to the card', load: () => import('./apdu.js') },
  run: { summary: 'run a script of APDUs', load: () => import('./run.js') },
  shell: { summary: 'type APDUs in a console', load: () => import('./shell/index.js') },
  watch: { summary: 'print card and reader events', load: () => import('./watch.js') },
  mem: { summary: 'read, write and protect memory cards', load: () => import('./mem/index.js') },
  set: { summary: 'set the sleep time or the transmit power', load: () => import('./set.js') },
  escape: { summary: 'send a control command to the reader', load: () => import('./escape.js') },
  key: { summary: 'make and replace master keys', load: () => import('./key/index.js') },
  doctor: { summary: 'check this machine and the reader', load: () => import('./doctor.js') },
  'pcsc-bridge': {
    summary: 'offer the card to PC/SC programs',
    load: () => import('./pcsc-bridge.js'),
  },
  serve: { summary: 'show each card to a page in any browser', load: () => import('./serve.js') },
  relay: { summary: 'forward the reader to a data server', load: () => import('./relay.js') },
};
