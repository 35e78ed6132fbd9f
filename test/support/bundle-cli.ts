import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Builds the command as it is shipped, which takes about a second. */
function bundle() {
  const script = fileURLToPath(new URL('../../scripts/bundle.js', import.meta.url));
  execFileSync(process.execPath, [script], { stdio: 'inherit' });
}

export function setup(project) {
  bundle();
  project.onTestsRerun(bundle);
}
