import { signal } from '@preact/signals';
import { FIRST_CARD } from './simulation.js';

export type FormName = 'real' | 'simulated' | 'server';

/** What the start screen's forms hold, kept in memory so that a failure does not empty them. */
export class StartForms {
  readonly card = signal(FIRST_CARD);
  /** It stays chosen, since the factory key would cost such a reader an attempt. */
  readonly ownKey = signal(false);
  /** A handshake failed, so the next one needs a second thought. */
  readonly keyInDoubt = signal(false);
  readonly url = signal('ws://127.0.0.1:3901');
  readonly token = signal('');
  readonly forwardSimulator = signal(false);
  /** The form that was sent last, which shows the progress and any error. */
  readonly active = signal<FormName>('real');
  readonly error = signal<string>();

  submitted(form: FormName = this.active.value): void {
    this.active.value = form;
    this.error.value = undefined;
  }
}
