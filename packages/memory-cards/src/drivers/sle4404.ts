import { checkObject, exactBytes, invalid } from '../arguments.js';
import { type BaseCard, baseCard, type HeaderCalls, headerCalls } from '../card.js';
import { type CodeCalls, codeCalls, unlock } from '../codes.js';
import { requireConsent } from '../consent.js';
import type { BytesOrHex, CodeOptions, ConsentOptions } from '../options.js';
import type { Runner } from '../runner.js';
import {
  type ErasableMap,
  type EraseResult,
  erasableChip,
  erasableCode,
  eraseWithKey,
  eraseWord,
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

export function sle4404Card(runner: Runner, map: ErasableMap): Sle4404Card {
  const chip = erasableChip(runner, map);
  const chipCode = erasableCode(chip, map.code);
  return {
    ...baseCard(chip),
    ...headerCalls(chip),
    ...codeCalls(runner, chipCode),
    async eraseScratchPad(address, options) {
      if (address === 0x02) requireConsent(options, 'Address 0x02 may hold the issuer code.');
      else if (address !== 0x0c) throw invalid('The scratch pad is at 0x0C or at 0x02.');
      return runner.run(options, (op) => eraseWord(op, chip, address));
    },
    async eraseApplicationArea(codes, options) {
      const code = exactBytes('user code', checkObject('codes', codes).code, 2);
      const key = exactBytes('memory code', codes.memoryCode, 4);
      requireConsent(
        options,
        "This wipes the application area and spends one of the card's 64 erases.",
      );
      return runner.run(options, async (op) => {
        await unlock(op, chipCode, code);
        return eraseWithKey(op, chip, map.applicationZones[0], key);
      });
    },
  };
}
