import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

const HOST_API = ['electron', 'ws', 'commander', 'cli-progress']
const MACHINE = [...HOST_API, 'node:*', 'libsql', 'node-worker-threads-pool']
const folders = (...names) => names.map((name) => `**/${name}/**`)

/** Imports run one way: hosts → services → project, workers → the algorithm folders → common. */
const layer = (files, group, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
})

export default defineConfig(
  { ignores: ['out/', 'dist/', 'test-results/', 'main/engine/kernels/compiled.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{common,main,preload,renderer}/**/*.{ts,svelte}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layer(['common/**'], [...MACHINE, ...folders('main', 'preload', 'renderer')], 'common/ depends on nothing else.'),
  layer(
    ['renderer/**/*.{ts,svelte}'],
    [...MACHINE, ...folders('main', 'preload')],
    'The renderer imports common/ only.',
  ),
  layer(['preload/**'], ['node:*', ...folders('main', 'renderer')], 'The preload imports common/ only.'),
  layer(['main/hosts/**'], folders('renderer'), 'The main process does not import the renderer.'),
  layer(['main/services/**'], [...HOST_API, ...folders('hosts', 'renderer')], 'Services use no host’s API.'),
  layer(
    ['main/{project,workers}/**'],
    [...HOST_API, ...folders('hosts', 'services', 'renderer')],
    'This lies below the services.',
  ),
  layer(
    [
      'main/{formats,editing,validation,search,text,kernels,learning,constituency,dependency,confidence,evaluation,models,lessons}/**',
    ],
    [...MACHINE, ...folders('hosts', 'services', 'project', 'workers', 'renderer')],
    'Algorithm folders are pure: no Electron, no files, no threads.',
  ),
)
