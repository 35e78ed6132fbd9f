import type { MachineCheck } from '@acr3901/types';
import type { Host } from './host.js';

const withStatus =
  (status: MachineCheck['status']) =>
  (id: string, seen: string, remedy?: string): MachineCheck => ({ id, status, seen, remedy });

export const ok = withStatus('ok');
export const problem = withStatus('problem');
export const note = withStatus('note');

const SYSTEMS: Record<string, string | undefined> = { darwin: 'macOS', win32: 'Windows' };

export const systemOf = ({ platform }: Host): string => SYSTEMS[platform] ?? platform;

export const pathsIn = (host: Host, folder: string): string[] =>
  host.list(folder).map((name) => `${folder}/${name}`);

/** Whether a native module loads, through the file `entry` of it. */
export function moduleCheck(
  host: Host,
  id: string,
  { name, entry = '', remedy }: { name: string; entry?: string; remedy: string },
): MachineCheck {
  try {
    host.load(name + entry);
    return ok(id, `${name} loads`);
  } catch (error) {
    // Only the code, since the message lists paths.
    const { code } = error as NodeJS.ErrnoException;
    return problem(id, `${name} does not load${code ? ` (${code})` : ''}`, remedy);
  }
}
