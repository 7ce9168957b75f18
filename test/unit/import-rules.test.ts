import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { ROOT } from '../support/paths'

const eslint = new ESLint({ cwd: ROOT })

async function broken(filePath, text) {
  const [{ messages }] = await eslint.lintText(text, { filePath })
  return messages.map(({ ruleId }) => ruleId).filter((rule) => /imports/.test(rule))
}

test.each([
  ['main/treebank/formats/new.ts', "import '../../engine/fitting/random'", ['imports/layers']],
  ['main/project/new.ts', "export type { Job } from '../workers/jobs'", ['imports/layers']],
  ['main/engine/fitting/new.ts', "void import('../text/shapes')", ['imports/layers']],
  ['main/engine/dependency/new.ts', "export type M = typeof import('../confidence/methods')", ['imports/layers']],
  ['main/elsewhere/new.ts', "import '../../common/memo'", ['imports/layers']],
  ['main/engine/text/new.ts', "import 'node:fs'", ['no-restricted-imports']],
  ['main/engine/text/new.ts', "import 'fs'", ['no-restricted-imports']],
  ['main/services/new.ts', "import 'electron'", ['no-restricted-imports']],
  ['renderer/new.ts', "import '../main/workers/jobs'", ['no-restricted-imports']],
  ['common/errors.ts', "export type { Handlers } from './contract'", ['imports/no-cycle']],
  ['renderer/shared/client.ts', "import '../App.svelte'", ['imports/no-cycle']],
  ['main/engine/models/new.ts', "import '../fitting/random'\nimport '../../treebank/formats/conllu'", []],
])('lint in %s: %s', async (file, text, rules) => {
  expect(await broken(file, text)).toEqual(rules)
})
