/** A function of the C library, by its prototype. Without the optional package koffi there is none. */
export async function loadFromLibc(
  prototype: string,
): Promise<((...args: unknown[]) => unknown) | undefined> {
  try {
    const { default: koffi } = await import('koffi');
    return koffi.load(null).func(prototype);
  } catch {
    return undefined;
  }
}
