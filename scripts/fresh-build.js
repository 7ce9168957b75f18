/**
 * Keeps out/ in step with the sources. A record in out/ holds one hash of what the build read and one of what it wrote.
 * They are hashes of names and contents, since file times miss a deleted file, a rename and a restored copy. The second
 * notices a build that was made in some other way, from sources that have since changed back.
 */
import { execSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

const SOURCES = [
  ...['common', 'main', 'preload', 'renderer', 'resources', 'scripts'],
  ...['package.json', 'package-lock.json', 'electron.vite.config.ts', 'tsconfig.json'],
]
const PRODUCTS = ['out', 'main/engine/kernels/compiled.ts']
/** These are large, and are read at run time. */
const MODELS = 'resources/models'
const RECORD = 'out/built-from.json'

function hashOf(root, paths, leftOut) {
  const hash = createHash('sha256')
  const add = (path) => {
    const entry = statSync(join(root, path), { throwIfNoEntry: false })
    if (!entry || leftOut.includes(path)) return
    if (entry.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(`${path}/${name}`)
    else hash.update(`${path}\0${entry.size}\0`).update(readFileSync(join(root, path)))
  }
  paths.forEach(add)
  return hash.digest('hex')
}

const sourcesHash = (root) => hashOf(root, SOURCES, [...PRODUCTS, MODELS])
const recordOf = (root, sources) => JSON.stringify({ sources, products: hashOf(root, PRODUCTS, [RECORD]) })

/** Test runners set NODE_ENV, with which Vite would build something other than what users get. */
export function run(command) {
  execSync(command, { cwd: ROOT, stdio: ['ignore', 2, 2], env: { ...process.env, NODE_ENV: undefined } })
}

/** Runs `build`, and records what it made, if anything. A source that changes meanwhile leaves the build stale. */
export function rebuild(build, root = ROOT) {
  const sources = sourcesHash(root)
  rmSync(join(root, 'out'), { recursive: true, force: true })
  build()
  if (existsSync(join(root, 'out'))) writeFileSync(join(root, RECORD), recordOf(root, sources))
}

export function buildIfStale(build = () => run('npm run build'), root = ROOT) {
  const record = join(root, RECORD)
  if (!existsSync(record) || readFileSync(record, 'utf8') !== recordOf(root, sourcesHash(root))) rebuild(build, root)
}
