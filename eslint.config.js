import { builtinModules } from 'node:module'
import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'
import imports from './scripts/import-rules.js'

const HOST_API = ['electron', 'ws', 'commander', 'cli-progress']
const MACHINE = [
  ...HOST_API,
  'node:*',
  ...builtinModules.map((name) => `/${name}`),
  'libsql',
  'node-worker-threads-pool',
  'onnxruntime-*',
]
const folders = (...names) => names.map((name) => `**/${name}/**`)

/** Imports run down each list. */
const LAYERS = [
  {
    root: 'main/',
    folders: ['hosts', 'services', 'workers', 'lessons', 'project', 'evaluation', 'engine', 'treebank'],
  },
  {
    root: 'main/engine/',
    folders: [
      'models',
      'analysis',
      'tuning',
      'confidence',
      'constituency',
      'dependency',
      'neural',
      'text',
      'fitting',
      'kernels',
    ],
  },
]

const barred = (files, group, message) => ({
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
    plugins: { imports },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/layers': ['error', ...LAYERS],
      'imports/no-cycle': 'error',
    },
  },
  barred(['common/**'], [...MACHINE, ...folders('main', 'preload', 'renderer')], 'common/ depends on nothing else.'),
  barred(
    ['renderer/**/*.{ts,svelte}'],
    [...MACHINE, ...folders('main', 'preload')],
    'The renderer imports common/ only.',
  ),
  barred(['preload/**'], ['node:*', ...folders('main', 'renderer')], 'The preload imports common/ only.'),
  barred(['main/hosts/**'], folders('preload', 'renderer'), 'The main process does not import the window.'),
  barred(
    ['main/{services,workers,project}/**'],
    [...HOST_API, ...folders('preload', 'renderer')],
    'Only the hosts use a host’s API.',
  ),
  barred(
    ['main/{lessons,evaluation,engine,treebank}/**'],
    [...MACHINE, ...folders('preload', 'renderer')],
    'These folders are pure: no Electron, no files, no threads.',
  ),
)
