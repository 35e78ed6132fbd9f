import { snippets } from '../snippets.js';

/** The documented programs that need a phone's libraries. */
export const PHONE_EXAMPLES = ['docs/phones.md', 'packages/transport-mobile/README.md'].flatMap(
  (page) => snippets(page),
);
