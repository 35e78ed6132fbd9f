import { fileTree, HEALTHY } from './machine-tree.js';

export { byId } from './machine-tree.js';

/** Adds to a child's environment, so that its machine checks see these files and not the real ones. */
export const onTree = (env: Record<string, string> = {}, files = HEALTHY) => ({
  ...env,
  NODE_OPTIONS: `${env.NODE_OPTIONS ?? ''} --import=${new URL('doctor-preload.js', import.meta.url)}`,
  FAKE_ROOT: fileTree(files),
});
