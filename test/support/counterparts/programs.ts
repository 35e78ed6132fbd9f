// How each outside program is made to read a card. The tests and bench/cards.ts share these.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { VPCD_READER } from '../pcsc/pcscd.js';
import type { Desk } from './rig.js';

/** What a program printed, by the names that it uses. */
export type Report = Record<string, string>;

export const CARDPEEK_SCRIPTS = '/usr/share/cardpeek';
export const SCDAEMON = '/usr/lib/gnupg/scdaemon';

/** Lines of a name, a colon and a value. */
const report = (text: string): Report =>
  Object.fromEntries(
    [...text.matchAll(/^\s*(.+?)\s*: ?(.*)$/gm)].map(([, name, value]) => [name, value]),
  );

/** It ends with status 1 even when it has read the card. */
export const eidenv = async ({ run }: Desk): Promise<Report> =>
  report(await run(['eidenv'], { status: 1 }));

export const kvkcard = async ({ run }: Desk): Promise<Report> =>
  report(await run(['kvkcard', 'read']));

export const pkcs15Tool = ({ run }: Desk, ...args: string[]): Promise<string> =>
  run(['pkcs15-tool', '--no-cache', ...args]);

/** On a PIV card the key `id` is 01 for slot 9A and 02 for 9C. Each PIN has a PKCS #11 `slot`. */
export async function pkcs11Sign(
  { home, run }: Desk,
  id: string,
  mechanism: string,
  input: Uint8Array,
  { pin = '123456', slot = 0 } = {},
): Promise<Buffer> {
  writeFileSync(join(home, 'input'), input);
  const key = `--slot-index ${slot} --id ${id} --pin ${pin}`;
  await run(`pkcs11-tool --sign -m ${mechanism} ${key} -i input -o signature`.split(' '));
  return readFileSync(join(home, 'signature'));
}

/** GnuPG's card daemon signs a SHA-256 digest with an OpenPGP card's signature key. */
export async function scdaemonSign(
  { home, run }: Desk,
  digest: Buffer,
  pin: string,
): Promise<Buffer> {
  writeFileSync(join(home, 'scdaemon.conf'), 'disable-ccid\n');
  const commands = [
    'SERIALNO',
    `SETDATA ${digest.toString('hex')}`,
    'PKSIGN --hash=sha256 OPENPGP.1',
    // The answer to its inquiry for the PIN.
    `D ${pin}%00`,
    'END',
    'BYE',
  ];
  const said = await run([SCDAEMON, '--homedir', home, '--server'], {
    input: `${commands.join('\n')}\n`,
    encoding: 'latin1',
  });
  const data = said.split('\n').filter((line) => line.startsWith('D '));
  if (data.length === 0) throw new Error(said);
  const escaped = data.map((line) => line.slice(2)).join('');
  const byte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return Buffer.from(escaped.replace(/%(..)/g, byte), 'latin1');
}

export async function gpgCardStatus({ home, run }: Desk): Promise<string> {
  mkdirSync(join(home, '.gnupg'), { mode: 0o700 });
  writeFileSync(join(home, '.gnupg/scdaemon.conf'), 'disable-ccid\n');
  try {
    return await run(['gpg', '--batch', '--disable-dirmngr', '--card-status', '--with-colons'], {
      encoding: 'latin1',
    });
  } finally {
    // The agent and scdaemon of this home folder, which gpg started.
    await run(['gpgconf', '--kill', 'all']);
  }
}

export interface Peeked {
  /** What cardpeek made of the first node whose label starts so, or of the data inside it. */
  decoded(label: string): string | undefined;
  /** The file that the script saved, if it did. */
  file?: Buffer;
}

/** Runs one of cardpeek's scripts, and gives `answer` to its questions: 1 for yes, 2 for no. */
export async function cardpeek({ home, run }: Desk, script: string, answer = 1): Promise<Peeked> {
  const [view, saved] = [join(home, 'view.xml'), join(home, 'saved')];
  const job = `
    package.path = package.path .. ";${CARDPEEK_SCRIPTS}/?.lua"
    ui.question = function() return ${answer} end
    ui.readline = function() return "" end
    ui.select_file = function() return "", "${saved}" end
    dofile("${CARDPEEK_SCRIPTS}/${script}")
    ui.save_view("${view}")
    os.exit(0)`;
  const start = (lua: string): Promise<string> =>
    run(['cardpeek', '-c', '-r', `pcsc://${VPCD_READER}`, '-e', lua], { input: '1\n1\n' });
  // In a new home folder, the first run only installs its scripts, after two questions.
  await start('os.exit(0)');
  await start(job);

  const nodes = readFileSync(view, 'utf8')
    .split('<node>')
    .map((node) => ({
      label: /"label">([^<]*)/.exec(node)?.[1] ?? '',
      value: /"alt">([^<]*)/.exec(node)?.[1].trim(),
    }));
  return {
    decoded(label) {
      const [named, ...rest] = nodes.slice(nodes.findIndex((node) => node.label.startsWith(label)));
      return named.value ?? rest.find((node) => node.label === 'data')?.value;
    },
    file: existsSync(saved) ? readFileSync(saved) : undefined,
  };
}
