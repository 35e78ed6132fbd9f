// Takes the examples out of Markdown pages, to be type-checked and run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './needs.js';
import { start } from './processes.js';

export interface Snippet {
  /** A file name without an extension, made of the page and the line. */
  name: string;
  code: string;
  /** What it says it prints: the comment after each `console.log(…);`. */
  prints: string[];
}

/** The fenced blocks of one language in a page, whose path is relative to the repository. */
export function snippets(page: string, language = 'ts'): Snippet[] {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^( *)```(\w*).*\n([\s\S]*?)^\1```/gm)]
    .filter((match) => match[2] === language)
    .map(({ 3: code, index }) => ({
      name: `${page.replace(/\W/g, '-')}-${text.slice(0, index).split('\n').length}`,
      code,
      prints: Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), (match) => match[1]),
    }));
}

/** The specimen in the fake readers, for an example that reads a card. Others get the ISO card. */
export const specimenFor = ({ code }: Snippet) =>
  /readCard\(|acr3901 (--\S+ \S+ )?read\b/.test(code) ? 'thai-id' : undefined;

/** CommonJS has no top-level await, so all but the imports goes into a function. */
function forCommonJs(code: string) {
  const { statements } = ts.createSourceFile('snippet.ts', code, ts.ScriptTarget.Latest);
  const end = statements.findLast(ts.isImportDeclaration)?.end ?? 0;
  return `${code.slice(0, end)}\nvoid (async () => {${code.slice(end)}})();\n`;
}

/**
 * Writes a snippet into a project, to load its packages by `import` or by `require`. Returns the
 * source's name, and that of the program which `compile` makes of it.
 */
export function writeSnippet(
  folder: string,
  { name, code }: Snippet,
  by: 'import' | 'require' = 'import',
) {
  const [kind, text] = by === 'import' ? ['m', code] : ['c', forCommonJs(code)];
  writeFileSync(join(folder, `${name}.${kind}ts`), text);
  return { source: `${name}.${kind}ts`, program: `${name}.${kind}js` };
}

/** Compiles files under `strict`, with the libraries' declarations checked. Returns the complaints. */
export async function compile(folder: string, files: string[], options = {}) {
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    target: 'ES2022',
    module: 'NodeNext',
    types: [],
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = await start([process.execPath, tsc], { cwd: folder }).done;
  return status === 0 ? '' : `tsc failed:\n${stdout}${stderr}`;
}
