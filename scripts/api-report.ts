// Describes each entry point's public API, from its built declarations.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { subpathsOf } from './subpaths.js';

const root = fileURLToPath(new URL('..', import.meta.url));
export const REPORTS = join(root, 'api');

export interface EntryPoint {
  /** The name of its report in `api/`. */
  report: string;
  folder: string;
  declarations: string;
}

export function entryPoints(): EntryPoint[] {
  return readdirSync(join(root, 'packages')).flatMap((name) => {
    const folder = join(root, 'packages', name);
    return subpathsOf(folder).map(({ subpath, types }) => ({
      report: `${posix.join(name, subpath).replace('/', '.')}.api.md`,
      folder,
      declarations: join(folder, types),
    }));
  });
}

export function apiReport({ report, folder, declarations }: EntryPoint): string {
  const scratch = mkdtempSync(join(tmpdir(), 'acr3901-api-'));
  try {
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(folder, 'package.json'),
      configObject: {
        projectFolder: folder,
        mainEntryPointFilePath: declarations,
        newlineKind: 'lf',
        compiler: {
          overrideTsconfig: { extends: join(root, 'tsconfig.base.json'), files: [declarations] },
        },
        apiReport: {
          enabled: true,
          reportFileName: report,
          reportFolder: scratch,
          reportTempFolder: scratch,
          // A type that is not exported would still bind us, so a test looks for these.
          includeForgottenExports: true,
        },
      },
    });
    const errors: string[] = [];
    const { succeeded } = Extractor.invoke(config, {
      localBuild: true,
      messageCallback(message) {
        if (message.logLevel === 'error') errors.push(message.text);
        message.handled = true;
      },
    });
    if (!succeeded) throw new Error(`No report for ${declarations}:\n${errors.join('\n')}`);
    // Neither a comment nor the order of an inferred union, which varies by build, is a change of API.
    return readFileSync(join(scratch, report), 'utf8')
      .replaceAll(' (undocumented)', '')
      .replace(/^ *\/\/\n/gm, '')
      .replace(/(?<=CardDriver<)\w+( \| \w+)+/g, (union) => union.split(' | ').sort().join(' | '));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
