import { Context } from '../../context.js';
import { describeFailure } from '../../failure.js';
import { type Colour, paint, toJson } from '../../output.js';
import { Editor } from './editor.js';
import { type Line, plain, type Reply } from './replies.js';

/** A context whose output, the trace included, keeps clear of the line that is being typed. */
export class Display extends Context {
  readonly editor: Editor;
  readonly #screen: NodeJS.WriteStream;

  constructor(context: Context, screen: NodeJS.WriteStream) {
    super(() => context.options, context.signal);
    this.#screen = screen;
    this.editor = new Editor(screen);
  }

  override event(document: object, line: string): void {
    this.reply({ document, lines: plain([`* ${line}`], 'yellow') });
  }

  override note(...lines: string[]): void {
    this.#write(process.stderr, plain(lines));
  }

  reply({ document, lines }: Reply): void {
    this.#write(process.stdout, this.json ? plain([toJson(document)]) : lines);
  }

  /** Speaks to the person at the prompt, wherever the results and the trace are sent. */
  say(colour: Colour, ...lines: string[]): void {
    this.#write(this.#screen, plain(lines, colour));
  }

  failure(thrown: unknown): void {
    const { error } = describeFailure(thrown);
    if (this.json) this.reply({ document: { error }, lines: [] });
    const message = error.code === 'ABORTED' ? 'Interrupted.' : error.message;
    this.say('red', ...`Error: ${message}`.split('\n'));
    if (error.outcomeUnknown) this.say('red', 'The card may have run the command.');
  }

  #write(stream: NodeJS.WriteStream, lines: Line[]): void {
    this.editor.above(() =>
      stream.write(lines.map(({ text, colour }) => `${paint(stream, text, colour)}\n`).join('')),
    );
  }
}
