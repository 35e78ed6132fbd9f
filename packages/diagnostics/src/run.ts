import type { Reader, ReaderOptions, TraceEvent } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { checkSignal } from '@acr3901-internal/async/wait';
import { ASSUMED, type CheckId } from './checks.js';
import { type Finding, type Outcome, unobserved } from './finding.js';
import type { ExamineOptions } from './options.js';
import { Redactor } from './redact.js';

const MAX_OPENS = 4;

/** Gives the open reader, after opening it again if a probe has cost the link. */
export type GetReader = () => Promise<Reader>;

/** The findings so far, and what the probes share. */
export class DiagnosticRun {
  readonly redactor: Redactor;
  readonly signal?: AbortSignal;
  readonly options: ReaderOptions;
  /** The summaries of the frames so far, such as `> powerOn`. Never their bytes. */
  readonly frames: string[] = [];
  /** What the user can do to learn more. */
  advice?: string;
  /** Set once the reader cannot be reached any more. */
  #fatalError?: unknown;
  readonly #outcomes = new Map<CheckId, Outcome>();

  constructor({ signal, timeout, trace, home }: ExamineOptions) {
    this.signal = signal;
    this.redactor = new Redactor(home);
    const listener = (event: TraceEvent): void => {
      const { layer, direction, summary } = event;
      if (layer === 'frame') this.frames.push(`${direction === 'out' ? '>' : '<'} ${summary}`);
      trace?.(event);
    };
    this.options = { signal, timeout, trace: listener, reconnect: false };
  }

  get findings(): Finding[] {
    return (Object.keys(ASSUMED) as CheckId[]).flatMap((id) => {
      const outcome = this.#outcomes.get(id);
      return outcome
        ? { id, status: outcome.status, assumed: ASSUMED[id], seen: outcome.seen }
        : [];
    });
  }

  record(check: CheckId, outcome: Outcome): void {
    this.#outcomes.set(check, outcome);
  }

  /** Says why these checks were not observed, unless they have an outcome. */
  skip(checks: readonly CheckId[], why: string): void {
    for (const check of checks) if (!this.#outcomes.has(check)) this.record(check, unobserved(why));
  }

  /** Runs one probe. Its failure is a finding, unless no other probe could run after it. */
  async probe(check: CheckId, observe: () => Promise<Outcome>): Promise<void> {
    try {
      this.throwIfAborted();
      this.record(check, await observe());
    } catch (error) {
      if (this.signal?.aborted || error === this.#fatalError) throw error;
      const status = hasCode(error, 'UNSUPPORTED', 'PROTOCOL') ? 'differs' : 'failed';
      this.record(check, { status, seen: this.describe(error) });
    }
  }

  throwIfAborted(): void {
    checkSignal('The diagnostic run', this.signal);
  }

  describe(error: unknown): string {
    const text = error instanceof Acr3901Error ? `${error.code}: ${error.message}` : `${error}`;
    return this.redactor.redact(text).replaceAll('\n', ' ');
  }

  /** Opens a link or a reader, a few times at most. A failure here ends the run. */
  limitOpens<Opened>(open: () => Promise<Opened>): () => Promise<Opened> {
    let opens = 0;
    return async () => {
      try {
        if (++opens <= MAX_OPENS) return await open();
        throw new Acr3901Error('DISCONNECTED', 'The link to the reader keeps failing.');
      } catch (error) {
        this.#fatalError = error;
        throw error;
      }
    };
  }

  /** Opens the reader for `work`, and closes it afterwards. */
  async withReader(
    open: () => Promise<Reader>,
    work: (getReader: GetReader) => Promise<void>,
  ): Promise<void> {
    const reopen = this.limitOpens(open);
    let reader: Reader | undefined;
    let isOpen = false;
    const getReader: GetReader = async () => {
      if (reader && isOpen) return reader;
      await reader?.close();
      reader = await reopen();
      isOpen = true;
      reader.on('disconnected', () => {
        isOpen = false;
      });
      return reader;
    };
    try {
      await getReader();
      await work(getReader);
    } finally {
      await reader?.close();
    }
  }
}
