// Apart from the signing code, so that a page can ask which cards sign without fetching a curve.

/** The types of card that sign. */
export const SIGNING_TYPES = ['belgian-id', 'estonian-id', 'piv', 'openpgp'] as const;

/** A type of card that signs. */
export type SigningType = (typeof SIGNING_TYPES)[number];
