/** Listeners by event name, with a count, so that a test can see a leak. */
export class Emitter {
  #entries = new Set();

  get size() {
    return this.#entries.size;
  }

  addListener(name, listener) {
    const entry = { name, listener };
    this.#entries.add(entry);
    return { remove: () => this.#entries.delete(entry) };
  }

  emit(name, event) {
    for (const entry of [...this.#entries]) if (entry.name === name) entry.listener(event);
  }
}
