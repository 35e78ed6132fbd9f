import { Acr3901Error } from '@acr3901/types';

/** Runs `work`. If a library's option would let it go ahead, the error says how to give that here. */
export async function withRemedies<Result>(
  byOption: Record<string, string>,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const remedy = error instanceof Acr3901Error && byOption[error.option ?? ''];
    if (!remedy) throw error;
    throw new Acr3901Error(error.code, error.problem, { ...error, remedy });
  }
}
