import type { Specimen } from '@acr3901/simulator/specimens';
import type { Context } from '../../context.js';
import { usageError } from '../../failure.js';
import { counted } from '../../output.js';
import { checkedRoute } from '../../route.js';
import { withSimulator } from '../../simulation.js';

export async function drive(context: Context, text: string): Promise<void> {
  const { name } = checkedRoute(context);
  if (!context.options.simState)
    throw usageError('This command needs --reader sim:tachograph and --sim-state FILE.');
  if (!/^\d+$/.test(text)) throw usageError(`"${text}" is not a number of days.`);
  const days = Number(text);
  await withSimulator(name ?? 'tachograph', context, async (_endpoint, _ledger, simulator) => {
    const card = simulator.card as Specimen | undefined;
    if (!card?.drive) throw usageError('The simulated reader holds no tachograph card.');
    card.drive(days);
  });
  context.result({ days }, [`The specimen has driven for ${counted(days, 'more day')}.`]);
}
