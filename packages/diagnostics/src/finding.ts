/** What the reader did on one check. For `unobserved`, `seen` says why not. */
export interface Finding {
  id: string;
  status: 'agrees' | 'differs' | 'failed' | 'unobserved';
  assumed: string;
  seen: string;
}

export type Outcome = Pick<Finding, 'status' | 'seen'>;

export const observed = (agrees: boolean, seen: string): Outcome => ({
  status: agrees ? 'agrees' : 'differs',
  seen,
});

export const unobserved = (why: string): Outcome => ({ status: 'unobserved', seen: why });

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export const joinUnique = (items: string[]): string => [...new Set(items)].join(', ');
