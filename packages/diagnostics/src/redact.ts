const HIDDEN = '(hidden)';
const HOMES = /(\/home|\/Users|[A-Z]:\\Users)[/\\][^/\\\s]+/gi;
/** A Bluetooth address, also as BlueZ's `dev_C0_FF_…`, macOS's UUID for one, or a serial number's digits. */
const IDENTIFIERS =
  /(\b|dev_)([\dA-F]{2}[:_-]){5}[\dA-F]{2}\b|\b[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}\b|[\dA-F]{12,}|\d{6,}(?!\d| ms)/gi;
const MODEL = /^ACR3901([A-Z](-[A-Z]\d)?)?/i;

/** The form of a name or serial number without its content: `ACR3901U-S1-######`, `xx###-######`. */
export function mask(text: string): string {
  const model = MODEL.exec(text)?.[0] ?? '';
  const rest = text.slice(model.length, 40);
  return model + rest.replace(/[^\d ._-]/g, 'x').replace(/\d/g, '#');
}

/**
 * Takes home folders, Bluetooth addresses and long numbers out of text that goes with a report.
 * @example anonymize('No /home/ada/key for 00:00:5E:00:53:01'); // 'No ~/key for (hidden)'
 */
export function anonymize(text: string, home = ''): string {
  const withoutHome = home.length > 1 ? text.replaceAll(home, '~') : text;
  return withoutHome.replace(HOMES, '~').replace(IDENTIFIERS, HIDDEN);
}

/** As `anonymize`, and it also hides what the reader has told of itself. */
export class Redactor {
  readonly #known = new Set<string>();
  readonly #home?: string;

  constructor(home?: string) {
    this.#home = home;
  }

  /** Anything shorter would match ordinary words. */
  add(text = ''): void {
    if (text.length >= 5) this.#known.add(text);
  }

  redact(text: string): string {
    const hidden = [...this.#known].reduce((rest, known) => rest.replaceAll(known, HIDDEN), text);
    return anonymize(hidden, this.#home);
  }
}
