import { emitKeypressEvents, type Key } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { isSmartTerminal } from '../../output.js';

/** A run of text, or one key that does something. */
export interface Input {
  text?: string;
  key?: Key;
  /** Only a terminal that brackets its pastes can tell. */
  pasted?: boolean;
}

/** A paste is over after this long with no key, or after ten times as long if it is bracketed. */
const PASTE_GAP = 100;

export const isControl = (key: Key | undefined, name: string): boolean =>
  key?.ctrl === true && key.name === name;

/** Keeps the terminal raw, and holds what is typed or pasted until a prompt asks for it. */
export class Keyboard {
  /** Called at once for Ctrl-C, with whether that threw waiting input away. */
  onInterrupt: (discarded: boolean) => void = () => {};
  readonly #screen: NodeJS.WriteStream;
  #queue: Input[] = [];
  #pasting = false;
  #lastKey?: Key;
  #closed = false;
  #wake = (): void => {};

  constructor(screen: NodeJS.WriteStream) {
    this.#screen = screen;
    emitKeypressEvents(process.stdin);
    process.stdin
      .on('keypress', (text, key) => this.#receive(text, key))
      .on('end', () => this.close())
      .on('error', () => this.close());
    process.once('exit', () => this.close());
    this.#capture(true);
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Whether more input is here already, or on its way in a paste. */
  get pending(): boolean {
    return this.#pasting || this.#queue.length > 0;
  }

  /** Gives nothing once it is closed. */
  async next(): Promise<Input | undefined> {
    while (!this.#closed && this.#queue.length === 0) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#closed ? undefined : this.#queue.shift();
  }

  /** Waits for the end of a paste and throws the waiting input away. Says whether there was any. */
  async discard(): Promise<boolean> {
    for (let quiet = 0; quiet < (this.#pasting ? 10 : 1) && !this.#closed; ) {
      const before = this.#lastKey;
      await sleep(PASTE_GAP);
      quiet = before === this.#lastKey ? quiet + 1 : 0;
    }
    return this.#flush();
  }

  /** Does what Ctrl-Z does on a terminal that is not raw, and returns after `fg`. */
  suspend(): void {
    if (process.platform === 'win32') return;
    this.#capture(false);
    process.kill(0, 'SIGTSTP');
    this.#capture(true);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#capture(false);
    process.stdin.pause();
    this.#wake();
  }

  #capture(on: boolean): void {
    process.stdin.setRawMode(on);
    if (isSmartTerminal(this.#screen)) this.#screen.write(on ? '\x1b[?2004h' : '\x1b[?2004l');
  }

  #flush(): boolean {
    const hadText = this.#queue.some(({ text }) => text?.trim());
    this.#queue = [];
    this.#pasting = false;
    return hadText;
  }

  #receive(text: string | undefined, key: Key): void {
    const afterReturn = this.#lastKey?.name === 'return';
    this.#lastKey = key;
    const last = this.#queue.at(-1);
    if (key.name === 'paste-start' || key.name === 'paste-end') {
      this.#pasting = key.name === 'paste-start';
    } else if (isControl(key, 'c')) {
      this.onInterrupt(this.#flush());
      this.#queue.push({ key });
    } else if (text && !key.meta && !/\p{Cc}/u.test(text)) {
      // Key by key, readline would take quadratic time over a long APDU.
      if (last?.text) last.text += text;
      else this.#queue.push({ text });
    } else if (key.name !== 'enter' || !afterReturn) {
      this.#queue.push({ key, pasted: this.#pasting });
    }
    this.#wake();
  }
}
