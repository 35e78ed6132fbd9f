import type { Reader, ReaderOptions, TraceEvent } from '@acr3901/reader';
import { Acr3901Error, hasCode } from '@acr3901/types';
import { type Finding, type Outcome, unobserved } from './finding.js';
import type { ExamineOptions } from './options.js';
import { ASSUMED, type Point } from './points.js';
import { Scrubber } from './privacy.js';

const MOST_OPENINGS = 4;

export const interrupted = (): Acr3901Error =>
  new Acr3901Error('ABORTED', 'The examination was interrupted.');

/** Gives the open reader, after opening it again if a probe has cost the link. */
export type Access = () => Promise<Reader>;

/** The findings so far, and what the probes share. */
export class Examination {
  readonly scrubber: Scrubber;
  readonly signal?: AbortSignal;
  readonly options: ReaderOptions;
  /** The summaries of the frames so far, such as `> powerOn`. Never their bytes. */
  readonly frames: string[] = [];
  /** What the user can do to learn more. */
  advice?: string;
  /** Set once the reader cannot be reached any more. */
  #lost?: unknown;
  readonly #outcomes = new Map<Point, Outcome>();

  constructor({ signal, timeout, trace, home }: ExamineOptions) {
    this.signal = signal;
    this.scrubber = new Scrubber(home);
    const listener = (event: TraceEvent): void => {
      const { layer, direction, summary } = event;
      if (layer === 'frame') this.frames.push(`${direction === 'out' ? '>' : '<'} ${summary}`);
      trace?.(event);
    };
    this.options = { signal, timeout, trace: listener, reconnect: false };
  }

  get findings(): Finding[] {
    return (Object.keys(ASSUMED) as Point[]).flatMap((id) => {
      const outcome = this.#outcomes.get(id);
      return outcome
        ? { id, status: outcome.status, assumed: ASSUMED[id], seen: outcome.seen }
        : [];
    });
  }

  record(point: Point, outcome: Outcome): void {
    this.#outcomes.set(point, outcome);
  }

  /** Says why these points were not observed, unless they have an outcome. */
  skip(points: readonly Point[], why: string): void {
    for (const point of points) if (!this.#outcomes.has(point)) this.record(point, unobserved(why));
  }

  /** Runs one probe. Its failure is a finding, unless no other probe could run after it. */
  async probe(point: Point, look: () => Promise<Outcome>): Promise<void> {
    try {
      if (this.signal?.aborted) throw interrupted();
      this.record(point, await look());
    } catch (error) {
      if (this.signal?.aborted || error === this.#lost) throw error;
      const status = hasCode(error, 'UNSUPPORTED', 'PROTOCOL') ? 'differs' : 'failed';
      this.record(point, { status, seen: this.describe(error) });
    }
  }

  describe(error: unknown): string {
    const text = error instanceof Acr3901Error ? `${error.code}: ${error.message}` : `${error}`;
    return this.scrubber.clean(text).replaceAll('\n', ' ');
  }

  /** Opens a link or a reader, a few times at most. A failure here ends the examination. */
  opener<Opened>(open: () => Promise<Opened>): () => Promise<Opened> {
    let openings = 0;
    return async () => {
      try {
        if (++openings <= MOST_OPENINGS) return await open();
        throw new Acr3901Error('DISCONNECTED', 'The link to the reader keeps failing.');
      } catch (error) {
        this.#lost = error;
        throw error;
      }
    };
  }

  /** Opens the reader for `work`, and closes it afterwards. */
  async withAccess(
    open: () => Promise<Reader>,
    work: (access: Access) => Promise<void>,
  ): Promise<void> {
    const reopen = this.opener(open);
    let reader: Reader | undefined;
    let live = false;
    const access: Access = async () => {
      if (reader && live) return reader;
      await reader?.close();
      reader = await reopen();
      live = true;
      reader.on('disconnected', () => {
        live = false;
      });
      return reader;
    };
    try {
      await access();
      await work(access);
    } finally {
      await reader?.close();
    }
  }
}
