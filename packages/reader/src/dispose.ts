/** Hermes lacks the symbol. Compilers that lower `await using` then look for this registered one. */
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
