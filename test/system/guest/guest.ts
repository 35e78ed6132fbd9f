import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const QEMU = 'qemu-system-x86_64';
const STATUS = /\[status (\d+)\]\r?\n/;
const COMMAND_TIME = 240_000;

const root = fileURLToPath(new URL('../../..', import.meta.url));
const cache =
  process.env.ACR3901_GUEST_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'acr3901-guest');

/** What is missing if prepare.sh has not built the guest of this name. */
export const unprepared = (name: string) =>
  existsSync(join(cache, name, 'initrd')) ? [] : [`a guest (test/system/guest/prepare.sh ${name})`];

/** Boots a guest in software emulation, with no network, and the project read-only at /project. */
export async function boot(name: string) {
  const share = `local,path=${root.replaceAll(',', ',,')},mount_tag=project,security_model=none`;
  const qemu = spawn(QEMU, [
    ...'-accel tcg -cpu qemu64 -m 1536 -nodefaults -nic none -display none'.split(' '),
    ...['-serial', 'stdio', '-no-reboot'],
    ...['-kernel', join(cache, name, 'vmlinuz'), '-initrd', join(cache, name, 'initrd')],
    ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests'],
    ...['-virtfs', `${share},multidevs=remap,readonly=on`],
  ]);
  const stop = () => void qemu.kill('SIGKILL');
  process.once('exit', stop);
  const gone = new AbortController();
  qemu.on('close', () => gone.abort()).on('error', () => gone.abort());
  let printed = '';
  for (const stream of [qemu.stdout, qemu.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      printed += text;
    });
  }

  async function result(what: string) {
    const limit = setTimeout(stop, COMMAND_TIME);
    try {
      while (!STATUS.test(printed)) await once(qemu.stdout, 'data', { signal: gone.signal });
    } catch {
      throw new Error(`The guest stopped or hung in: ${what}\n${printed}`);
    } finally {
      clearTimeout(limit);
    }
    const [output, status] = printed.split(STATUS);
    printed = '';
    return { status: Number(status), output: output.trim() };
  }

  /** Runs one line of shell as root, with the functions of devices.sh. */
  function run(line: string) {
    qemu.stdin.write(`${line}\n`);
    return result(line);
  }

  /** The same for a line that must succeed. Returns its output. */
  async function succeed(line: string) {
    const { status, output } = await run(line);
    if (status !== 0) throw new Error(`${line}: status ${status}\n${output}`);
    return output;
  }

  await result('booting');
  return { run, succeed, stop };
}

export type Guest = Awaited<ReturnType<typeof boot>>;
