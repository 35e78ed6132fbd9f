/**
 * Chooses the Le of each READ BINARY. Many cards refuse a read that passes the end of the file, with
 * the words that they also use for a read too long for their buffer. So a refusal or a short answer
 * only suggests where the end is, and halving finds it: the reader stops when one byte is refused.
 */
export class ReadPlan {
  /** How many bytes to ask for next. */
  size: number;
  /** At most this many bytes are left, unless it was the card's buffer that set the limit. */
  #left = Infinity;
  #longestAnswer = 0;

  constructor(size: number) {
    this.size = size;
  }

  get longestAnswer(): number {
    return this.#longestAnswer;
  }

  answered(asked: number, given: number): void {
    this.#longestAnswer = Math.max(this.#longestAnswer, given);
    this.#left = given < asked ? 0 : this.#left - given;
    if (this.#left < 0) {
      this.#left = Infinity;
      this.size = this.#longestAnswer;
    } else if (this.#left < Infinity) this.#halve();
  }

  /** `offered` is the length that the card suggests, or 0. */
  refused(asked: number, offered: number): void {
    const isFirst = this.#left === Infinity;
    if (offered > 0 && offered < asked) {
      this.size = this.#left = offered;
      return;
    }
    this.#left = asked - 1;
    // The commonest cause is that nothing is left, which one byte shows.
    if (isFirst) this.size = 1;
    else this.#halve();
  }

  #halve(): void {
    this.size = Math.max(1, Math.ceil(this.#left / 2));
  }
}
