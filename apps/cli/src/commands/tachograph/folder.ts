// A fleet's folder of downloads.
import { randomUUID } from 'node:crypto';
import { lstat, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { tachographFileName } from '@acr3901/cards/tachograph';
import { checkDestination, type DestinationOptions } from '../../destination.js';
import { fileError } from '../../files.js';
import { driverOf, readDownload } from './verify.js';

export interface Target {
  isFolder: boolean;
  /** Saves a download, and returns the path that it got. */
  save(content: Uint8Array): Promise<string>;
}

const FLEET_NAME = /^C_(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)_/i;

async function saveInFolder(folder: string, content: Uint8Array): Promise<string> {
  const name = tachographFileName(content);
  let path = join(folder, name);
  for (let copy = 2; await lstat(path).catch(() => undefined); copy++) {
    path = join(folder, name.replace(/\.DDD$/, `_${copy}.DDD`));
  }
  await (await checkDestination(path)).write(content);
  return path;
}

/** Finds out, before the card is read, that a download can be saved at or in `path`. */
export async function checkTarget(path: string, options: DestinationOptions): Promise<Target> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isDirectory() || /[/\\]$/.test(path)) {
    await checkDestination(join(path, `${randomUUID()}.DDD`)).catch((error) => {
      throw fileError(`write in ${path}`, error.cause ?? error);
    });
    return { isFolder: true, save: (content) => saveInFolder(path, content) };
  }
  const destination = await checkDestination(path, options);
  return { isFolder: false, save: (content) => destination.write(content).then(() => path) };
}

/** The newest first. A name's date comes before the file's own, which copying changes. */
async function listDownloads(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((): string[] => []);
  const files = [];
  for (const name of names.filter((each) => /\.ddd$/i.test(each))) {
    const path = join(folder, name);
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile()) continue;
    const named = FLEET_NAME.exec(name)?.[0].replace(FLEET_NAME, '$1-$2-$3T$4:$5Z');
    files.push({ path, time: Date.parse(named ?? '') || found.mtimeMs, modified: found.mtimeMs });
  }
  return files.sort((a, b) => b.time - a.time || b.modified - a.modified).map(({ path }) => path);
}

/** A card's last download, known by its content, so that other programs' files serve too. */
export async function findLastDownload(
  folder: string,
  cardNumber: string | undefined,
): Promise<{ path: string; content: Uint8Array } | undefined> {
  for (const path of await listDownloads(folder)) {
    // It is only a hint, so one that cannot be read is passed over.
    const content = await readDownload(path).catch(() => undefined);
    const driver = content && driverOf(content);
    if (content && driver && driver.documentNumber === cardNumber) return { path, content };
  }
  return undefined;
}
