import { cardPulled } from './card-pulled.js';
import { linkLost } from './link-lost.js';
import type { Rig } from './rig.js';
import { secrets } from './secrets.js';
import { switchedOff } from './switched-off.js';
import { traffic } from './traffic.js';

/** Everything that can be tried through an open `Reader`. docs/field-failures.md has the matrix. */
export function situations(rig: Rig) {
  for (const define of [cardPulled, linkLost, switchedOff, secrets, traffic]) define(rig);
}
