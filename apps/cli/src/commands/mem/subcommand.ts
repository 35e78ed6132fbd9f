import type { MemoryMap } from '@acr3901/memory-cards';
import type { Context } from '../../context.js';
import type { Flags } from './arguments.js';
import type { Job } from './job.js';

/** Every flag that any subcommand adds to the shared ones. */
export interface AllFlags extends Flags {
  configuration?: boolean;
  showCodes?: boolean;
  carry?: boolean;
  backup?: boolean;
  dryRun?: boolean;
  text?: boolean;
  raw?: boolean;
  overwrite?: boolean;
  newCode?: string;
  target?: string;
  seed?: string;
  eraseKey?: string;
  counted?: boolean;
  key?: string;
  chaining?: boolean;
  clocks?: string;
  expect?: string;
  address?: string;
}

export interface Subcommand {
  /** The name and arguments, as commander takes them. */
  usage: string;
  description: string;
  options?: [flags: string, description: string][];
  /** Whether it takes a code, and whether it may ask for consent. */
  takes: ('code' | 'consent')[];
  plan(map: MemoryMap, args: string[], flags: AllFlags, context: Context): Job | Promise<Job>;
}
