import { FrameAssembler } from '@acr3901/codec';
import { Acr3901Error } from '@acr3901/types';

/** The header of the frame that spends an attempt if the key is wrong. */
const PROOF_HEADER = 0x712100;
const ACCEPTED = 0x21;
const ENCRYPTED = 0x22;
const ERROR_BIT = 0x80;
/** A wrong key, and a locked reader. Any other error, such as a bad checksum, judges no key. */
const REFUSALS = [8, 9];

/** Proofs in a row that may go without success. */
const MAX_FAILURES = { afterSuccess: 3, atFirst: 2 };

/**
 * Keeps a server with the wrong key from locking the reader. The handshake's frame types travel in
 * the clear, so the forwarder can count attempts without any key.
 */
export class AttemptGuard {
  readonly #replies = new FrameAssembler();
  #lastBytes = 0;
  #awaitingVerdict = false;
  #hasWorked = false;
  #isRefused = false;
  #failures = 0;

  /** The server may have been given another key meanwhile. The count of failures stays. */
  newSocket(): void {
    this.#isRefused = false;
  }

  newLink(): void {
    this.#replies.reset();
    this.#awaitingVerdict = false;
  }

  /** Throws instead of letting a proof through after a refusal, or after too many failures. */
  checkCommand(bytes: Uint8Array): void {
    // Searched at every offset, since how the reader finds the start of a frame is unknown.
    for (const byte of bytes) {
      this.#lastBytes = ((this.#lastBytes << 8) | byte) & 0xffffff;
      if (this.#lastBytes !== PROOF_HEADER) continue;
      const limit = MAX_FAILURES[this.#hasWorked ? 'afterSuccess' : 'atFirst'];
      if (this.#isRefused || this.#failures >= limit) {
        throw new Acr3901Error(
          'AUTH_FAILED',
          "Forwarding stopped: the server tried to authenticate again after failing. Check the server's key.",
        );
      }
      this.#awaitingVerdict = true;
      this.#failures++;
    }
  }

  noteResponse(bytes: Uint8Array): void {
    for (const [type, , , code] of this.#replies.push(bytes)) {
      // A time extension is no verdict. An encrypted reply means that ciphertext matched by chance.
      const settles = type === ACCEPTED || type === ENCRYPTED || type >= ERROR_BIT;
      if (!this.#awaitingVerdict || !settles) continue;
      this.#awaitingVerdict = false;
      this.#isRefused = type >= ERROR_BIT && REFUSALS.includes(code);
      if (type === ACCEPTED) this.#hasWorked = true;
      if (this.#hasWorked && type < ERROR_BIT) this.#failures = 0;
    }
  }
}
