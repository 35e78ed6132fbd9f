// Finds what React Native lacks in TypeScript sources. It goes by the compiler's symbols, so a local
// name or an alias hides nothing, and by lists of what is there, so a new API is refused by default.
import { basename, join, relative } from 'node:path';
import ts from 'typescript';
import { root } from '../needs.js';

const words = (text: string) => new Set(text.trim().split(/\s+/));

/** What bare React Native adds to the language, as far as the SDK may use it. */
export const HOST_GLOBALS = words(`
  AbortController AbortSignal WebSocket clearInterval clearTimeout console performance
  queueMicrotask setInterval setTimeout`);
const HOST_MEMBERS = words(`
  AbortController.abort AbortController.signal AbortSignal.aborted AbortSignal.addEventListener
  AbortSignal.removeEventListener Console.error Console.warn Performance.now
  AbortSignal.reason`); // The last is undefined there, which only loses an error's cause.

/** The parts of ES2022 that Hermes lacks, and the parts of later editions that it has. */
const LACKING = words(`
  Atomics FinalizationRegistry Intl SharedArrayBuffer eval SymbolConstructor.asyncIterator
  RegExp.hasIndices`);
const LATER = /\.(findLast|findLastIndex)$/;

/** The files that look for a global, and cope if it is missing. */
const GUARDED = {
  'packages/ledger/src/storage.ts':
    /^(document|navigator|NavigatorLocks\.locks|LockManager\.request)$/,
  // The class is that of @exodus/bytes, which borrows the type.
  'packages/cards/src/cards/taiwan-nhi/driver.ts': /^TextDecoder\.decode$/,
  'packages/codec/src/random.ts': /^(crypto|Crypto\.getRandomValues)$/,
};

/** The name of a built-in, such as `URL` or `Array.toSorted`, and whether React Native has it. */
function builtIn(program: ts.Program, symbol: ts.Symbol | undefined) {
  const declaration = symbol?.valueDeclaration ?? symbol?.declarations?.[0];
  if (!declaration || !program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return;
  const isMember = ts.isTypeElement(declaration);
  const owner = ts.findAncestor(
    declaration,
    (one) => ts.isInterfaceDeclaration(one) || ts.isVariableDeclaration(one),
  );
  const name = isMember ? `${owner?.name.getText()}.${symbol.name}` : symbol.name;
  const library = basename(declaration.getSourceFile().fileName);
  if (library.startsWith('lib.dom'))
    return { name, there: (isMember ? HOST_MEMBERS : HOST_GLOBALS).has(name) };
  const edition = /^lib\.es(5|201\d|202[0-2])\./.test(library);
  return { name, there: edition ? !LACKING.has(name) : LATER.test(name) };
}

const isAssigned = (node: ts.Node) =>
  ts.isBinaryExpression(node.parent) &&
  node.parent.left === node &&
  node.parent.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.parent.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

/** `Symbol.asyncDispose ?? …` */
const hasFallback = ({ parent }: ts.Node) =>
  ts.isBinaryExpression(parent.parent) &&
  parent.parent.left === parent &&
  parent.parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken;

/** Types leave nothing behind to run. */
const isErased = (node: ts.Node) =>
  (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isImportDeclaration(node) ||
  ts.isExportDeclaration(node) ||
  (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword);

function faultOfName(program: ts.Program, node: ts.Identifier, guarded?: RegExp) {
  const checker = program.getTypeChecker();
  const { parent, text } = node;
  if (text === 'globalThis') {
    const isRead = ts.isPropertyAccessExpression(parent) && !isAssigned(parent);
    return isRead ? undefined : 'a change to globalThis';
  }
  const symbol = ts.isShorthandPropertyAssignment(parent)
    ? checker.getShorthandAssignmentValueSymbol(parent)
    : ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node
      ? checker.getTypeAtLocation(parent.parent).getProperty(text)
      : checker.getSymbolAtLocation(node);
  if (!symbol && /^(Buffer|process|global|require|setImmediate)$/.test(text)) return text;
  const found = builtIn(program, symbol);
  if (!found || guarded?.test(found.name)) return;
  if (!found.there)
    return /Dispose$|^asyncIterator$/.test(text) && hasFallback(node) ? undefined : found.name;
  let path: ts.Node = node;
  while (ts.isPropertyAccessExpression(path.parent) && path.parent.expression === path)
    path = path.parent;
  return !found.name.includes('.') && isAssigned(path) ? `a change to ${text}` : undefined;
}

function faultOfSyntax(node: ts.Node) {
  if (ts.isClassStaticBlockDeclaration(node)) return 'a static block';
  if (ts.isVariableDeclarationList(node) && node.flags & ts.NodeFlags.Using) return 'using';
  if (ts.isForOfStatement(node) && node.awaitModifier) return 'for await';
  if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword)
    return 'import.meta';
  if (ts.isRegularExpressionLiteral(node) && /\\p\{|\/[a-z]*[dv][a-z]*$/i.test(node.text))
    return node.text;
  const isListening =
    ts.isCallExpression(node) && node.expression.getText().endsWith('.addEventListener');
  if (isListening && /\bsignal\b/.test(node.arguments[2]?.getText() ?? ''))
    return 'the signal option of a listener';
}

/** Each fault as `file:line what`. */
export function findUnportable(files: string[]): string[] {
  const program = ts.createProgram(files, {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: [],
    paths: { '@acr3901/*': [join(root, 'packages/*/src/index.ts')] },
  });
  return files.flatMap((path) => {
    const [source, file] = [program.getSourceFile(path), relative(root, path)];
    const faults: string[] = [];
    function visit(node: ts.Node) {
      if (isErased(node)) return;
      const fault = ts.isIdentifier(node)
        ? faultOfName(program, node, GUARDED[file])
        : faultOfSyntax(node);
      const line = () => source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      if (fault) faults.push(`${file}:${line()} ${fault}`);
      ts.forEachChild(node, visit);
    }
    program.getTypeChecker();
    visit(source);
    return faults;
  });
}
