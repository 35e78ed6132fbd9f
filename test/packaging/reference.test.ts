import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '@acr3901-internal/testing/needs';
import { npm, outsideFolder } from '@acr3901-internal/testing/outside';
import { expect, test } from 'vitest';

const out = outsideFolder();

// The command fails if a public function or class has no doc comment.
test('the reference is generated, under the names that users import', {
  timeout: 300_000,
}, async () => {
  await npm(root, ['run', 'reference', '--', '--out', out]);
  const page = readFileSync(join(out, 'functions/_acr3901_reader.watchCards.html'), 'utf8');
  expect(page).toContain('Reads every card that comes');
});
