import type { Reader, TraceEvent } from '@acr3901/reader';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { withReader } from '../../readers.js';
import { reportEvents } from '../../watching.js';
import { Display } from './display.js';
import { History } from './history.js';
import { Keyboard } from './keyboard.js';
import { parseLine, retentionOfLine, tidy } from './language.js';
import { RequestRunner } from './runner.js';

const GREETING = 'Type an APDU in hex, or help. Ctrl-D leaves.';
const FRESH_CARD = 'The card was powered anew: its selection and PIN state are lost.';
const SKIPPED = 'The input after that line was not run.';

/** The loop of prompt, request and reply. */
class Console {
  readonly #display: Display;
  readonly #keyboard: Keyboard;
  readonly #history: History;
  readonly #runner: RequestRunner;
  #running = new AbortController();
  /** Whether the trace hid the command of the line that is running, or part of it. */
  #redacted = false;
  #discarded = false;

  constructor(reader: Reader, display: Display, keyboard: Keyboard, history: History) {
    this.#display = display;
    this.#keyboard = keyboard;
    this.#history = history;
    this.#runner = new RequestRunner(reader, (isFirst) =>
      isFirst ? display.say('dim', 'Card powered.') : display.say('yellow', FRESH_CARD),
    );
    keyboard.onInterrupt = (discarded) => {
      this.#discarded ||= discarded;
      this.#running.abort();
    };
    display.signal.addEventListener('abort', () => {
      this.#running.abort();
      keyboard.close();
    });
  }

  observe({ layer, direction, redacted }: TraceEvent): void {
    if (layer === 'apdu' && direction === 'out') this.#redacted ||= redacted;
  }

  async run(): Promise<void> {
    const [display, keyboard] = [this.#display, this.#keyboard];
    while (!keyboard.closed && !display.signal.aborted) {
      // Input that is waiting already was written for the card as the last line left it.
      if (!keyboard.pending) this.#runner.startBatch();
      const line = await display.editor.read(keyboard, this.#history.lines);
      if (line === undefined) return;
      this.#running = new AbortController();
      this.#redacted = this.#discarded = false;
      try {
        if (!(await this.#runLine(line))) return;
      } catch (error) {
        const discarded = await keyboard.discard();
        display.failure(error);
        if (discarded || this.#discarded) display.say('yellow', SKIPPED);
      }
    }
  }

  /** Says whether to go on. */
  async #runLine(line: string): Promise<boolean> {
    const request = parseLine(line);
    if (!request) return true;
    let sw: number | undefined;
    try {
      const reply = await this.#runner.run(request, this.#running.signal, (question) =>
        this.#askHidden(question),
      );
      if (reply) this.#display.reply(reply);
      sw = reply?.sw;
      return reply !== undefined;
    } finally {
      this.#history.add(tidy(line), retentionOfLine(request, { sw, redacted: this.#redacted }));
    }
  }

  /** Takes only what is typed after the question: the next line of a paste would spend an attempt. */
  async #askHidden(question: string): Promise<string> {
    if (await this.#keyboard.discard()) {
      this.#discarded = true;
      throw usageError('No PIN was sent: it must be typed after its prompt appears.');
    }
    const { aborted } = this.#running.signal;
    const pin = !aborted && (await this.#display.editor.readHidden(this.#keyboard, question));
    if (pin) return pin;
    throw usageError('No PIN was given, so none was sent.');
  }
}

export async function runConsole(context: Context, screen: NodeJS.WriteStream): Promise<void> {
  const display = new Display(context, screen);
  let shell: Console | undefined;
  // A closed window must still leave the card unpowered.
  process.on('SIGHUP', () => process.emit('SIGTERM'));
  const work = async (reader: Reader): Promise<void> => {
    const history = new History((message) => display.say('yellow', message));
    await Promise.all([history.saved, reportEvents(reader, display, context.signal)]);
    const keyboard = new Keyboard(screen);
    try {
      display.say('dim', GREETING);
      shell = new Console(reader, display, keyboard, history);
      await shell.run();
    } finally {
      keyboard.close();
      await history.saved;
    }
  };
  await withReader(display, work, { trace: (event) => shell?.observe(event) });
}
