import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Where the `acr3901` command keeps what it remembers for this user. It may not exist yet. */
export function stateFolder(): string {
  const { XDG_STATE_HOME = '', LOCALAPPDATA } = process.env;
  if (isAbsolute(XDG_STATE_HOME)) return join(XDG_STATE_HOME, 'acr3901');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'acr3901');
  const base = process.platform === 'darwin' ? 'Library/Application Support' : '.local/state';
  return join(homedir(), base, 'acr3901');
}
