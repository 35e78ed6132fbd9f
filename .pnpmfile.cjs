const { bugs, repository } = require('./package.json');

/**
 * Leaves out of a published manifest what only the workspace needs, and gives each library the
 * root's `repository` and `bugs`.
 * @param {Record<string, any>} manifest
 * @returns {Record<string, any>}
 */
function beforePacking({ devDependencies, scripts, ...manifest }) {
  const [, folder] = manifest.name.split('/');
  if (!folder) return manifest;
  for (const targets of Object.values(manifest.exports)) delete targets['@acr3901/source'];
  const url = repository?.url ?? repository;
  const origin = url && { type: 'git', url, directory: `packages/${folder}` };
  return { ...manifest, bugs, repository: origin };
}

module.exports = { hooks: { beforePacking } };
