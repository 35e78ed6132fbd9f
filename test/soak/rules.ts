import type { BlindSpot } from './ledger.js';

export type Rule =
  | 'every call settles'
  | 'no APDU runs twice'
  | "no call gets another's reply"
  | 'at most one authentication fails'
  | 'no timer or listener is left'
  | 'an APDU reaches its own card, whole and in turn'
  | 'errors are typed and truthful'
  | 'nothing runs after its caller was told that nothing did'
  | 'a card that is let go loses power'
  | 'connecting gives the card that is in the reader'
  | 'the reader recovers';

/** A rule that did not hold. With an `excuse`, an undetectable fault struck that very exchange. */
export interface Breach {
  rule: Rule;
  detail: string;
  excuse?: BlindSpot;
}
