/** Hermes lacks the symbol. Compilers that lower `await using` then look for this registered one. */
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** Hermes lacks this symbol too. Babel's `for await` then looks for the string. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator =
  Symbol.asyncIterator ?? '@@asyncIterator';
