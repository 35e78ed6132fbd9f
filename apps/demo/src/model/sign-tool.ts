import type { KeyName, Progress, Signer, SigningType } from '@acr3901/cards';
import { hasCode } from '@acr3901/types';
import { signal } from '@preact/signals';
import { download } from '../download.js';
import { describeError } from '../format.js';
import { loadCryptography } from './on-demand.js';
import type { Session } from './session.js';
import { bad, good, type Task, warning } from './task.js';

export interface PinPrompt {
  /** What the card calls it, such as PIN2. */
  name: string;
  attemptsLeft?: number;
  lastAttempt: boolean;
  answer(pin: string): void;
}

/** The file is hashed in memory. */
const MAX_FILE_MB = 256;

/** Signs a file with one of the card's keys. The PIN goes to the card once, and is not kept. */
export class SignTool {
  readonly file = signal<File>();
  readonly prompt = signal<PinPrompt>();
  /** The key that signed last, whose public half checks the signature. */
  readonly signer = signal<Signer>();
  readonly task: Task<Progress>;
  readonly #session: Session;

  constructor(session: Session, task: Task<Progress>) {
    this.#session = session;
    this.task = task;
    session.insertion.subscribe(() => {
      this.signer.value = this.file.value = undefined;
      // A PIN that is being typed was meant for the card that has gone.
      if (this.prompt.value) task.cancel();
    });
  }

  sign(file: File, type: SigningType, key: KeyName): Promise<void> {
    return this.task.run(async ({ signal }) => {
      if (file.size > MAX_FILE_MB * 2 ** 20)
        return bad(`The page signs files of up to ${MAX_FILE_MB} MB.`);
      try {
        const { openSigner } = await loadCryptography();
        const data = new Uint8Array(await file.arrayBuffer());
        const signer = await openSigner(await this.#session.connect(), { type, key, signal });
        download(`${file.name}.sig`, await this.#signGuarded(signer, data, signal));
        this.signer.value = signer;
        return good(`Signed with SHA-256, and saved as ${file.name}.sig.`);
      } catch (cause) {
        if (hasCode(cause, 'ABORTED') && !cause.outcomeUnknown)
          return warning('Nothing was signed, and no PIN was sent.');
        return { ...bad(`Nothing was signed. ${describeError(cause)}`), cause };
      } finally {
        this.prompt.value = undefined;
      }
    });
  }

  /** The library refuses a last attempt before it asks for the PIN. The prompt then needs consent. */
  async #signGuarded(signer: Signer, data: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    let hasAsked = false;
    const sign = (lastAttempt: boolean): Promise<Uint8Array> =>
      signer.sign({
        data,
        signal,
        lastAttempt,
        pin: (state) => {
          hasAsked = true;
          return this.#ask({ ...state, lastAttempt });
        },
      });
    try {
      return await sign(false);
    } catch (error) {
      const needsConsent = hasCode(error, 'CONSENT_REQUIRED') && error.option === 'lastAttempt';
      if (!needsConsent || hasAsked) throw error;
      return sign(true);
    }
  }

  async #ask(prompt: Omit<PinPrompt, 'answer'>): Promise<string> {
    const pin = await new Promise<string>((answer) => {
      this.prompt.value = { ...prompt, answer };
    });
    this.prompt.value = undefined;
    return pin;
  }
}
