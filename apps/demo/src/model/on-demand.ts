/** Fetches the script with the curves and the trust anchors. Reading a card needs neither. */
export const loadCryptography = (): Promise<typeof import('./cryptography.js')> =>
  import('./cryptography.js').catch((cause: unknown) => {
    throw new Error('The script for signatures could not be fetched. Reload the page.', { cause });
  });
