// Runs before `npm start`, `npm test` and `npm run bench`, so that each works in a fresh clone and after a pull.
// It is plain JavaScript because nothing is installed yet.
import { execSync } from 'node:child_process'
import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'

const SOURCES = ['common', 'main', 'preload', 'renderer', 'package.json', 'electron.vite.config.ts']

function lastChange(path) {
  const entry = statSync(path, { throwIfNoEntry: false })
  if (!entry?.isDirectory()) return entry?.mtimeMs ?? 0
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))))
}

const run = (command) => execSync(command, { stdio: 'inherit' })

if (lastChange('node_modules/.package-lock.json') + 5000 < lastChange('package-lock.json')) run('npm ci --include=dev')
if (lastChange('out/renderer/index.html') < Math.max(...SOURCES.map(lastChange))) run('npm run build')
