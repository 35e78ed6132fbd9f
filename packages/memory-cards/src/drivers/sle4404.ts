import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import { type CodeCalls, codeCalls, unlock } from '../codes.js';
import type { MemoryMap } from '../map.js';
import type { BytesOrHex, CodeOptions, ConsentOptions } from '../options.js';
import { checkObject, exactBytes, invalid, needConsent } from '../refusals.js';
import type { Session } from '../session.js';
import {
  type EraseResult,
  erasableChip,
  erasableLock,
  eraseWithKey,
  eraseWord,
  regionNamed,
} from './erasable.js';

/** SLE4404. Its `presentCode` and `changeCode` are those of the user code. */
export interface Sle4404Card extends BaseCard, HeaderCalls, CodeCalls {
  /**
   * Sources put the scratch pad at 0x0C or at 0x02, so the caller must choose. The second needs
   * consent, because the first source has the issuer code there.
   */
  eraseScratchPad(address: number, options?: ConsentOptions): Promise<void>;
  /** Presents both codes. Spends one of the card's 64 erases, right or wrong. Needs consent. */
  eraseApplicationArea(
    codes: { code: BytesOrHex; memoryCode: BytesOrHex },
    options?: CodeOptions & ConsentOptions,
  ): Promise<EraseResult>;
}

export function sle4404Card(session: Session, map: MemoryMap): Sle4404Card {
  const chip = erasableChip(session, map);
  const lock = erasableLock(chip, 'user code', 4);
  return {
    ...baseCard(chip),
    ...headerCalls(chip),
    ...codeCalls(session, lock),
    async eraseScratchPad(address, options) {
      if (address === 0x02) needConsent(options, 'Address 0x02 may hold the issuer code.');
      else if (address !== 0x0c) throw invalid('The scratch pad is at 0x0C or at 0x02.');
      return session.run(options, (op) => eraseWord(op, chip, address));
    },
    async eraseApplicationArea(codes, options) {
      const code = exactBytes('user code', checkObject('codes', codes).code, 2);
      const key = exactBytes('memory code', codes.memoryCode, 4);
      needConsent(
        options,
        "This wipes the application area and spends one of the card's 64 erases.",
      );
      return session.run(options, async (op) => {
        await unlock(op, lock, code);
        return eraseWithKey(op, chip, {
          zone: regionNamed(map, 'application area'),
          keyCells: regionNamed(map, 'memory code'),
          counter: regionNamed(map, 'memory counter'),
          key,
        });
      });
    },
  };
}
