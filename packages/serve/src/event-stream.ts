import type { ServerResponse } from 'node:http';

/** How soon a page tries again after the stream has ended, in milliseconds. */
const RETRY_TIME = 1000;

/** One page's stream. Each event replaces the last, so a slow page is owed only the latest. */
export class EventStream {
  readonly #response: ServerResponse;
  #unsent?: string;

  constructor(response: ServerResponse) {
    this.#response = response;
    response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8' });
    response.write(`retry: ${RETRY_TIME}\n\n`);
    response.on('drain', () => this.#unsent !== undefined && this.send(this.#unsent));
  }

  /** `line` must have no line break. */
  send(line: string): void {
    this.#unsent = this.#response.writableNeedDrain ? line : undefined;
    if (this.#unsent === undefined) this.#response.write(`data: ${line}\n\n`);
  }
}
