import type { CallOptions } from '@acr3901/types';
import type { Area } from '../area.js';
import { invalid } from '../arguments.js';
import { type BaseCard, baseCard } from '../card.js';
import type { MapWith } from '../map.js';
import { command, type Selection } from '../operation.js';
import type { Runner } from '../runner.js';
import { I2C_AREA, sizeChecks } from './i2c-checks.js';

/** AT24C01 to AT24C1024. */
export interface I2cCard extends BaseCard {
  /** The most that one write holds. It shrinks when the chip turns out to have smaller pages. */
  readonly pageSize: number;
  /** 8, 16, 32, 64 or 128. A wrong size only costs time. */
  selectPageSize(pageSize: number, options?: CallOptions): Promise<void>;
}

export function checkPageSize(pageSize?: number): number {
  if (pageSize && [8, 16, 32, 64, 128].includes(pageSize)) return pageSize;
  throw invalid('The page size must be 8, 16, 32, 64 or 128.');
}

export function i2cCard(runner: Runner, map: MapWith<'i2c'>, trusted: boolean): I2cCard {
  const selection = runner.selection as Required<Selection>;
  const area: Area = {
    ...I2C_AREA,
    get page() {
      return selection.pageSize;
    },
    shrinkPage(size) {
      selection.pageSize = size;
    },
  };
  return {
    ...baseCard({ runner, map, area, ...(!trusted && sizeChecks(map)) }),
    get pageSize() {
      return selection.pageSize;
    },
    async selectPageSize(pageSize, options) {
      const apdu = command(0x01, 0, [Math.log2(checkPageSize(pageSize))]);
      return runner.run(options, async (op) => {
        await op.fetch(apdu, 0);
        selection.pageSize = pageSize;
      });
    },
  };
}
