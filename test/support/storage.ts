import { setImmediate as nextTurn } from 'node:timers/promises';

export const KEY = '00112233445566778899AABBCCDDEEFF';
export const WRONG = '5A'.repeat(16);

/** Like `localStorage`, with its items in view. */
export function syncStorage(items = new Map<string, string>()) {
  return {
    items,
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, value) => void items.set(name, value),
    removeItem: (name) => void items.delete(name),
  };
}

/** Like `AsyncStorage`: nothing happens in the turn in which it is asked for. */
export function asyncStorage(items = new Map<string, string>()) {
  const { getItem, setItem, removeItem } = syncStorage(items);
  return {
    items,
    getItem: (name) => nextTurn().then(() => getItem(name)),
    setItem: (name, value) => nextTurn().then(() => setItem(name, value)),
    removeItem: (name) => nextTurn().then(() => removeItem(name)),
  };
}
