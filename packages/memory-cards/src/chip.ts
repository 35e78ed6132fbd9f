import type { Area, Block } from './area.js';
import type { Advice } from './consent.js';
import type { ChipMap, Region, Span } from './map.js';
import type { Operation } from './operation.js';
import type { Runner } from './runner.js';

/** How one region behaves at the moment. */
export interface Rules {
  /** A write can only turn ones into zeros. */
  oneWay?: boolean;
  /** A write command stores its first byte only. */
  bytewise?: boolean;
  /** The warning for a change to one byte that cannot be taken back. */
  consequence?(address: number, before: number, after: number): string | undefined;
  /** Whether the chip drops writes to a byte, given what the whole card holds. */
  isProtected?(address: number, card: Uint8Array): boolean;
  /** Whether a byte can close others to writing. */
  isLock?(address: number): boolean;
  /** Present while the region may be closed to reading. Tells whether its bytes look as a closed one's do. */
  isUnreadable?(bytes: Uint8Array): boolean;
  /** The same for a region that an earlier call opened, and that someone may have closed since. */
  mayBeUnreadable?(bytes: Uint8Array): boolean;
}

/** What the calls common to all cards need to know about one family. */
export interface Chip {
  readonly runner: Runner;
  readonly map: ChipMap;
  readonly area: Area;
  rules?(op: Operation, region: Region): Promise<Rules>;
  /** Presents whichever of the caller's passwords a region needs during a dump or restore. */
  presentPasswordFor?(op: Operation, region: Region, purpose: 'read' | 'write'): Promise<void>;
  protectedAddresses?(op: Operation): Promise<number[]>;
  /** These four refuse a chip that shows itself to be another model. */
  beforeRead?(op: Operation, span: Span): Promise<void>;
  afterRead?(op: Operation, block: Block): Promise<void>;
  beforeWrite?(op: Operation, block: Block): Promise<void>;
  afterDump?(op: Operation, data: Uint8Array): Promise<void>;
  /** What to do about a region that is closed to reading. */
  readonly unlockAdvice?: Advice;
}

export const setsBits = (before: number, after: number): boolean => (after & ~before) !== 0;

export const isBlank = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0xff);

export const isUniform = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === bytes[0]);

export const areaUnder = ({ area }: Chip, rules: Rules): Area =>
  rules.bytewise ? { ...area, page: 1 } : area;
