// A TypeDoc plugin. It names each entry point as users import it, and not by its source file.
import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { Converter } from 'typedoc';
import { subpathsOf } from './subpaths.js';

const names = new Map(
  readdirSync('packages').flatMap((name) =>
    subpathsOf(`packages/${name}`).map(({ subpath, source }) => [
      posix.join(name, source).replace(/(\/index)?\.ts$/, ''),
      posix.join('@acr3901', name, subpath),
    ]),
  ),
);

/** @type {(app: import('typedoc').Application) => void} */
export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children ?? [])
      module.name = names.get(module.name) ?? module.name;
  });
}
