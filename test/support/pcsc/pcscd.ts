import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const VPCD_DRIVER = '/usr/lib/pcsc/drivers/serial/libifdvpcd.so';
export const TWIN_DRIVER = '/usr/lib/pcsc/drivers/serial/libccidtwin.so';
export const PLIST = '/etc/libccid_Info.plist';
export const VPCD_PORT = 35963;
/** vpcd makes two slots, on this port and the next. */
export const VPCD_READER = 'Virtual PCD 00 00';

const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;
const isRoot = process.getuid?.() === 0;
const UNSHARE = [...(isRoot ? [] : ['--user', '--map-root-user']), '--mount', '--net'];
const ENTER = [...(isRoot ? [] : ['--user', '--preserve-credentials']), '--mount', '--net'];
const DIE_WITH_PARENT = ['setpriv', '--pdeathsig', 'KILL'];

const SET_UP = `
mount -t tmpfs none /run
mkdir /run/pcscd
mount --bind "$1/run" /run/pcscd
for usb in /dev/bus/usb /sys/bus/usb; do [ ! -d $usb ] || mount -t tmpfs none $usb; done
[ ! -f ${PLIST} ] || mount --bind "$1/Info.plist" ${PLIST}
ip link set lo up
shift
exec "$@"`;

/** What keeps this machine from running a private pcscd. */
export function pcscdLacks(): string[] {
  const works = (script: string): boolean =>
    spawnSync('sh', ['-c', script], { env: { PATH } }).status === 0;
  const missing = ['pcscd', 'unshare', 'nsenter', 'setpriv', 'mount', 'ip'].filter(
    (program) => !works(`command -v ${program}`),
  );
  if (missing.length > 0) return missing;
  return works(`unshare ${UNSHARE.join(' ')} true`) ? [] : ['permission to make namespaces'];
}

export function vpcdConfig(name = 'Virtual PCD', port = VPCD_PORT): string {
  const channel = `0x${port.toString(16)}`;
  return `FRIENDLYNAME "${name}"\nDEVICENAME /dev/null:${channel}\nLIBPATH ${VPCD_DRIVER}\nCHANNELID ${channel}\n`;
}

/** Polls until `check` gives something truthy, and returns that. */
export async function until<T>(
  what: string,
  check: () => T | Promise<T>,
  limit = 30_000,
): Promise<Exclude<T, false | undefined>> {
  for (const end = Date.now() + limit; Date.now() < end; await sleep(20)) {
    const result = await check();
    if (result) return result as Exclude<T, false | undefined>;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export async function kill(
  child?: ChildProcess,
  signal: NodeJS.Signals = 'SIGKILL',
): Promise<void> {
  if (child?.kill(signal)) await once(child, 'exit');
}

/**
 * A pcscd in mount and network namespaces of its own, which sees no real reader. Make one for each
 * process: libpcsclite reads the socket's path only once.
 */
export class Pcscd {
  readonly folder = mkdtempSync(join(tmpdir(), 'acr3901-pcsc-'));
  readonly #socket = join(this.folder, 'run/pcscd.comm');
  readonly #dialer: ChildProcess;
  #daemon?: ChildProcess;
  #dials = 0;
  log = '';

  static async create(): Promise<Pcscd> {
    const rig = new Pcscd();
    await new Promise((resolve, reject) => {
      rig.#dialer.once('message', resolve);
      rig.#dialer.once('exit', () => reject(new Error('The namespaces could not be set up.')));
    });
    return rig;
  }

  private constructor() {
    for (const name of ['run', 'readers']) mkdirSync(join(this.folder, name));
    writeFileSync(join(this.folder, 'Info.plist'), '');
    process.env.PCSCLITE_CSOCK_NAME = this.#socket;
    const dialer = [process.execPath, fileURLToPath(new URL('dialer.js', import.meta.url))];
    this.#dialer = spawn(
      'unshare',
      [...UNSHARE, 'sh', '-ec', SET_UP, 'sh', this.folder, ...dialer],
      {
        cwd: this.folder,
        env: { PATH },
        stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      },
    );
  }

  /** Starts the daemon, or restarts it, with these reader.conf entries. */
  async start(readers: string[], { escapes = true } = {}): Promise<void> {
    await this.stop();
    writeFileSync(join(this.folder, 'readers/readers.conf'), readers.join('\n'));
    if (existsSync(PLIST)) {
      const option = /(ifdDriverOptions<\/key>\s*<string>)\w+/;
      const plist = readFileSync(PLIST, 'utf8').replace(
        option,
        (_, key) => `${key}0x000${Number(escapes)}`,
      );
      writeFileSync(join(this.folder, 'Info.plist'), plist);
    }
    this.log = '';
    const [program, ...args] = this.inside('pcscd', '-f', '-i', '-c', join(this.folder, 'readers'));
    const daemon = spawn(program, args, { env: { PATH } });
    this.#daemon = daemon;
    daemon.stdout.on('data', (text) => {
      this.log += text;
    });
    await until('pcscd', () => {
      if (daemon.exitCode !== null) throw new Error(`pcscd ended:\n${this.log}`);
      return this.log.includes('daemon ready') && existsSync(this.#socket);
    });
  }

  async stop(): Promise<void> {
    await kill(this.#daemon);
    for (const file of ['pcscd.comm', 'pcscd.pid']) {
      rmSync(join(this.folder, 'run', file), { force: true });
    }
  }

  /** The command line that runs a program in `folder`, where 127.0.0.1 is this rig's. */
  inside(...command: string[]): string[] {
    const target = ['--target', `${this.#dialer.pid}`, '--wd'];
    return ['nsenter', ...target, ...ENTER, ...DIE_WITH_PARENT, ...command];
  }

  /** A TCP connection to a port of the rig's loopback. */
  dial(port = VPCD_PORT): Promise<Socket> {
    const id = ++this.#dials;
    return new Promise((resolve, reject) => {
      const onMessage = (answer: { id: number; code?: string }, socket: Socket): void => {
        if (answer.id !== id) return;
        this.#dialer.off('message', onMessage);
        if (socket) resolve(socket);
        else reject(Object.assign(new Error(`connect ${answer.code}`), { code: answer.code }));
      };
      this.#dialer.on('message', onMessage).send({ id, port });
    });
  }

  async close(): Promise<void> {
    await this.stop();
    await kill(this.#dialer);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
