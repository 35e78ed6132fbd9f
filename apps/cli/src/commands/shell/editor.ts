import { createInterface, type Interface, type ReadLineOptions } from 'node:readline';
import { PassThrough } from 'node:stream';
import { isSmartTerminal, paint } from '../../output.js';
import { type Input, isControl, type Keyboard } from './keyboard.js';
import { complete, isWord } from './language.js';

/** Reads one line at a time, and lets other output appear above the line that is being typed. */
export class Editor {
  readonly #screen: NodeJS.WriteStream;
  #editing?: Interface;

  constructor(screen: NodeJS.WriteStream) {
    this.#screen = screen;
  }

  /** Gives an empty line for Ctrl-C, and nothing at the end of input. `earlier` is oldest first. */
  async read(keyboard: Keyboard, earlier: readonly string[]): Promise<string | undefined> {
    const editing = this.#open({
      prompt: `${paint(this.#screen, 'acr3901>', 'bold')} `,
      history: [...earlier].reverse(),
      completer: (line: string) => [complete(line.trimStart(), earlier), line.trimStart()],
    });
    let entered: string | undefined;
    editing.once('line', (line) => {
      entered = line;
    });
    try {
      while (entered === undefined) {
        const input = await keyboard.next();
        if (!input || (isControl(input.key, 'd') && !editing.line)) {
          this.#leave(editing, '');
          return undefined;
        }
        if (isControl(input.key, 'c')) {
          this.#leave(editing, '^C');
          return '';
        }
        this.#apply(editing, input, keyboard);
      }
      return entered;
    } finally {
      this.#close();
    }
  }

  /** Reads a line and shows none of it. Gives an empty one for Ctrl-C and Ctrl-D. */
  async readHidden(keyboard: Keyboard, prompt: string): Promise<string> {
    const editing = this.#open({ prompt });
    let typed = '';
    try {
      for (;;) {
        const input = await keyboard.next();
        if (!input || isControl(input.key, 'c') || isControl(input.key, 'd')) return '';
        const { text = '', key } = input;
        if (key?.name === 'return' || key?.name === 'enter') return typed;
        if (key?.name === 'backspace') typed = [...typed].slice(0, -1).join('');
        else typed = isControl(key, 'u') ? '' : typed + text;
      }
    } finally {
      this.#leave(editing, '');
      this.#close();
    }
  }

  /** Runs `write` with the prompt out of the way. */
  above(write: () => void): void {
    const editing = this.#editing;
    if (editing) {
      const { rows } = editing.getCursorPos();
      this.#screen.write(isSmartTerminal(this.#screen) ? `${'\x1b[A'.repeat(rows)}\r\x1b[J` : '\n');
    }
    write();
    if (editing) this.#redraw(editing);
  }

  /** A new interface for each line, so that its own history, undo and kill ring keep no PIN. */
  #open(options: Omit<ReadLineOptions, 'input'>): Interface {
    const input = new PassThrough();
    this.#editing = createInterface({ ...options, input, output: this.#screen, terminal: true });
    this.#editing.prompt();
    return this.#editing;
  }

  #close(): void {
    this.#editing?.close();
    this.#editing = undefined;
  }

  #apply(editing: Interface, { text, key, pasted }: Input, keyboard: Keyboard): void {
    if (isControl(key, 'z')) {
      this.above(() => keyboard.suspend());
    } else if (key?.name === 'tab' && (pasted || (keyboard.pending && !isWord(editing.line)))) {
      // In a paste a tab parts bytes, and must not complete them to another APDU.
      editing.write(' ');
    } else if (key?.name === 'backspace' && !isSmartTerminal(this.#screen)) {
      // On a dumb terminal readline edits nothing.
      if (editing.line) this.#screen.write('\b \b');
      const line = editing.line.slice(0, -1);
      Object.assign(editing, { line, cursor: line.length });
    } else editing.write(text ?? '', key);
  }

  #redraw(editing: Interface): void {
    const smart = isSmartTerminal(this.#screen);
    // readline starts by going up as many rows as the cursor was below the prompt.
    if (smart) this.#screen.write('\n'.repeat(editing.getCursorPos().rows));
    editing.prompt(true);
    if (!smart) this.#screen.write(editing.line);
  }

  #leave(editing: Interface, mark: string): void {
    editing.write('', { name: 'end' });
    this.#screen.write(`${mark}\n`);
  }
}
