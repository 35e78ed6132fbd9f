import { examineBluetooth, type ReaderReport } from '@acr3901/diagnostics';
import { hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { describeError } from '../format.js';
import { Forwarder } from './forwarder.js';
import { Source, type SourceChoice } from './source.js';
import { type FormName, StartForms } from './start-forms.js';
import { Tools } from './tools.js';

export type Screen =
  | { kind: 'start'; source?: undefined }
  | { kind: 'tools'; source: Source; tools: Tools }
  | { kind: 'forward'; source: Source; forwarder: Forwarder }
  /** Without `report`, the check is still running. */
  | { kind: 'check'; source: Source; canReturn: boolean; report?: ReaderReport };

const START: Screen = { kind: 'start' };

/** Which screen the page shows, and the ways from one to another. */
export class Workbench {
  readonly screen = signal<Screen>(START);
  readonly forms = new StartForms();
  readonly #opening = signal<AbortController>();

  get opening(): boolean {
    return this.#opening.value !== undefined;
  }

  /** Without a choice, it returns to the reader that was checked. */
  connect(choice?: SourceChoice): Promise<void> {
    return this.#open(choice, choice?.kind, async (source, signal) => {
      const tools = await Tools.open(source, signal);
      if (signal.aborted) await tools.close();
      if (!source.simulation) this.forms.keyInDoubt.value = false;
      return { kind: 'tools', source, tools };
    });
  }

  /** Without a choice, it examines the open reader, which must be closed first. */
  examine(choice?: SourceChoice): Promise<void> {
    return this.#open(choice, choice?.kind, async (source, signal) => {
      const before = this.screen.value;
      const check = { kind: 'check', source, canReturn: before.kind === 'tools' } as const;
      this.screen.value = check;
      if (before.kind === 'tools') await before.tools.close();
      const options = { ...source.options, signal, simulated: source.simulation !== undefined };
      return { ...check, report: await examineBluetooth(source.endpoint, options) };
    });
  }

  forward(choice: SourceChoice): Promise<void> {
    const { url, token } = this.forms;
    return this.#open(choice, 'server', async (source, signal) => {
      const forwarder = new Forwarder(source.endpoint, url.value.trim(), token.value.trim());
      signal.addEventListener('abort', () => forwarder.close());
      // A server that refuses the token does so before it asks for the reader.
      forwarder.closed.then((cause) => {
        if (forwarder.readerName.value) token.value = '';
        else if (cause) this.#fail(cause);
      });
      const cause = await Promise.race([forwarder.opened, forwarder.closed]);
      if (cause) throw cause;
      return { kind: 'forward', source, forwarder };
    });
  }

  /** Also cancels a reader that is still being opened. */
  async disconnect(): Promise<void> {
    const screen = this.screen.value;
    this.#opening.value?.abort();
    this.#opening.value = undefined;
    this.screen.value = START;
    if (screen.kind === 'tools') await screen.tools.close();
    if (screen.kind === 'forward') await screen.forwarder.close();
  }

  #fail(error: unknown): void {
    this.forms.error.value = describeError(error);
    if (hasCode(error, 'AUTH_FAILED', 'READER_LOCKED')) this.forms.keyInDoubt.value = true;
    this.screen.value = START;
  }

  async #open(
    choice: SourceChoice | undefined,
    form: FormName | undefined,
    open: (source: Source, signal: AbortSignal) => Promise<Screen>,
  ): Promise<void> {
    if (this.opening) return;
    this.#opening.value = new AbortController();
    const { signal } = this.#opening.value;
    this.forms.submitted(form);
    try {
      const source = choice ? await Source.choose(choice) : this.screen.value.source;
      const screen = source && !signal.aborted ? await open(source, signal) : START;
      if (!signal.aborted) this.screen.value = screen;
    } catch (error) {
      if (!signal.aborted) this.#fail(error);
    }
    if (!signal.aborted) this.#opening.value = undefined;
  }
}
