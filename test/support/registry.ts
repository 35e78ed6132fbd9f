import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runServer } from 'verdaccio';

/**
 * A registry on loopback. It keeps our packages to itself, and only reads the others from the
 * machine's own registry. `env` makes npm and pnpm use it, and gives them no other credentials.
 */
export async function startRegistry(folder: string) {
  const url = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim();
  const ours = { access: '$all', publish: '$all' };
  const server = await runServer({
    self_path: folder,
    storage: join(folder, 'storage'),
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
    uplinks: { upstream: { url } },
    packages: { acr3901: ours, '@acr3901*/*': ours, '**': { access: '$all', proxy: 'upstream' } },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const registry = `http://127.0.0.1:${server.address().port}/`;
  const userconfig = join(folder, 'npmrc');
  writeFileSync(
    userconfig,
    `registry=${registry}\n${registry.slice('http:'.length)}:_authToken=none\n`,
  );
  return {
    url: registry,
    env: { npm_config_registry: registry, npm_config_userconfig: userconfig },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
