// The scripts that are fetched only when they are needed. Reading a card needs neither.

function explainFailure(what: string): (cause: unknown) => never {
  return (cause) => {
    throw new Error(`${what} could not be fetched. Reload the page.`, { cause });
  };
}

export type Specimens = typeof import('@acr3901/simulator/specimens');

export const loadSpecimens = (): Promise<Specimens> =>
  import('@acr3901/simulator/specimens').catch(explainFailure('The simulated cards'));

export const loadCryptography = (): Promise<typeof import('./cryptography.js')> =>
  import('./cryptography.js').catch(explainFailure('The script for signatures'));
