import { Acr3901Error } from '@acr3901/types';

export function checkChoice(option: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  throw new Acr3901Error('INVALID_ARGUMENT', `The ${option} must be one of ${choices.join(', ')}.`);
}
