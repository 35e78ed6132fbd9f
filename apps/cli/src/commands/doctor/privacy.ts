import { homedir } from 'node:os';

const HIDDEN = '(hidden)';
const HOMES = /(\/home|\/Users|[A-Z]:\\Users)[/\\][^/\\\s]+/gi;
/** A Bluetooth address, the UUID that macOS has in its place, or a serial number's digits. */
const IDENTIFIERS =
  /\b([\dA-F]{2}[:-]){5}[\dA-F]{2}\b|\b[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}\b|[\dA-F]{12,}|\d{6,}(?!\d| ms)/gi;
const MODEL = /^ACR3901([A-Z](-[A-Z]\d)?)?/i;

/** The form of a name or serial number without its content: `ACR3901U-S1-######`, `xx###-######`. */
export function formOf(text: string): string {
  const model = MODEL.exec(text)?.[0] ?? '';
  const rest = text.slice(model.length, 40);
  return model + rest.replace(/[^\d ._-]/g, 'x').replace(/\d/g, '#');
}

/** Takes what identifies a user or a reader out of text that others wrote. */
export class Scrubber {
  readonly #known = new Set<string>();

  /** Anything shorter would match ordinary words. */
  hide(text = ''): void {
    if (text.length >= 5) this.#known.add(text);
  }

  clean(text: string): string {
    const home = homedir();
    let clean = (home.length > 1 ? text.replaceAll(home, '~') : text).replace(HOMES, '~');
    for (const known of this.#known) clean = clean.replaceAll(known, HIDDEN);
    return clean.replace(IDENTIFIERS, HIDDEN);
  }
}
