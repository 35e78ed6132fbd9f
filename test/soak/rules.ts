export type Rule =
  | 'every call settles'
  | 'no APDU runs twice'
  | "no call gets another's reply"
  | 'a wrong key is not repeated'
  | 'no timer or listener is left'
  | 'an APDU reaches its own card, whole and in turn'
  | 'errors are typed'
  | 'errors are truthful'
  | 'nothing runs after its caller was told that nothing did'
  | 'a card that is let go loses power'
  | 'connecting gives the card that is in the reader'
  | 'the reader recovers';

/** All that can be asked of a host when packets are damaged or doubled past the link's own checks. */
export const RULES_UNDER_DAMAGE: Rule[] = [
  'every call settles',
  'errors are typed',
  'no timer or listener is left',
];

export interface Violation {
  rule: Rule;
  detail: string;
}
