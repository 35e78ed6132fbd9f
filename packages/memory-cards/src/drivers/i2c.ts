import type { CallOptions } from '@acr3901/types';
import type { Area } from '../area.js';
import { type BaseCard, baseCard } from '../card.js';
import type { MemoryMap } from '../map.js';
import { command, type Selection } from '../operation.js';
import { invalid } from '../refusals.js';
import type { Session } from '../session.js';

/** AT24C01 to AT24C1024. */
export interface I2cCard extends BaseCard {
  readonly pageSize: number;
  /** 8, 16, 32, 64 or 128. Too small is only slower; too large makes writes wrap round. */
  selectPageSize(pageSize: number, options?: CallOptions): Promise<void>;
}

export function checkPageSize(pageSize: number): number {
  if ([8, 16, 32, 64, 128].includes(pageSize)) return pageSize;
  throw invalid('The page size must be 8, 16, 32, 64 or 128.');
}

export function i2cCard(session: Session, map: MemoryMap, selection: Required<Selection>): I2cCard {
  const area: Area = {
    // The 17th address bit travels in INS.
    read: (address, length) => command(0xb0 + (address >> 16), address & 0xffff, length),
    write: (address, data) => command(0xd0 + (address >> 16), address & 0xffff, data),
    bank: 0x10000,
    get page() {
      return selection.pageSize;
    },
    pageVaries: true,
    dropped:
      "Check the model and the page size: a page larger than the chip's also spoils bytes nearby.",
  };
  return {
    ...baseCard({ session, map, area }),
    get pageSize() {
      return selection.pageSize;
    },
    async selectPageSize(pageSize, options) {
      const apdu = command(0x01, 0, [Math.log2(checkPageSize(pageSize))]);
      return session.run(options, async (op) => {
        await op.fetch(apdu, 0);
        selection.pageSize = pageSize;
      });
    },
  };
}
