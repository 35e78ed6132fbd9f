import { Acr3901Error } from '@acr3901/types';

/** What `localStorage` and React Native's `AsyncStorage` have in common. Any method may be async. */
export interface KeyStorage {
  getItem(name: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(name: string, value: string): unknown;
  removeItem(name: string): unknown;
}

export function checkStorage(storage: KeyStorage): void {
  const methods = ['getItem', 'setItem', 'removeItem'] as const;
  if (methods.every((method) => typeof storage?.[method] === 'function')) return;
  throw new Acr3901Error(
    'INVALID_ARGUMENT',
    'The storage needs getItem, setItem and removeItem, as localStorage has them.',
  );
}

/** Lasts as long as the object does. */
export function memoryStorage(): KeyStorage {
  const items = new Map<string, string>();
  return {
    getItem: (name) => items.get(name),
    setItem: (name, value) => items.set(name, value),
    removeItem: (name) => items.delete(name),
  };
}
