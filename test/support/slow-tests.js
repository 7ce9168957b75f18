const pathOf = (name) => `test/unit/${name}.test.ts`

/** They kill processes, train models or go to the limits. `npm run test:long` runs them, and `npm test` does not. */
export const LONG_TESTS = [
  'kills',
  'laws-on-treebanks',
  'limits',
  'neural-models',
  'review',
  'multilingual',
  'own-treebank',
  'experiments',
].map(pathOf)

/** The other unit tests that `npm run test:quick` leaves out, roughly from the longest down. Every other file is quick. */
export const SLOW_TESTS = [
  'laws',
  'encoder-process',
  'cli',
  'merge-laws',
  'following',
  'research',
  'latent',
  'treebank-models',
  'dependency-pipeline',
  'shards',
  'failures',
  'rewrites',
  'hostile-text',
  'search',
  'lessons',
  'files',
  'fuzz',
  'validation',
  'pool',
  'neural',
  'text-as-written',
  'partial-annotation',
  'span-crf',
  'import-rules',
  'hang-up',
  'storage',
  'shared-files',
].map(pathOf)
