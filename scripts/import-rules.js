// Two ESLint rules about where a file's imports lead. Imports of types count too, which the usual plugins leave out.
import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import ts from 'typescript'

const ROOT = resolve(import.meta.dirname, '..')
const shown = (file) => relative(ROOT, file).replaceAll(sep, '/')

/** Undefined for a package. A missing file keeps its path, as the generated kernels are missing before a build. */
function targetOf(file, source) {
  if (!source.startsWith('.')) return undefined
  const path = resolve(dirname(file), source)
  const isFile = (candidate) => existsSync(candidate) && statSync(candidate).isFile()
  return [`${path}.ts`, path, join(path, 'index.ts')].find(isFile) ?? path
}

/** A rule that asks `faultOf` about each relative import. */
const importRule = (schema, faultOf) => ({
  meta: { type: 'problem', schema },
  create(context) {
    const check = ({ source }) => {
      const target = typeof source?.value === 'string' && targetOf(context.filename, source.value)
      const message = target && faultOf(context.filename, target, ...context.options)
      if (message) context.report({ node: source, message })
    }
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check,
    }
  },
})

/** Each order lists folders from the top down. A file under `root` must be in one of them, and import none above it. */
function layerFault(file, target, ...orders) {
  for (const { root, folders } of orders) {
    if (!shown(file).startsWith(root)) continue
    const [from, to] = [file, target].map((path) =>
      folders.findIndex((name) => shown(path).startsWith(`${root}${name}/`)),
    )
    if (from < 0) return `This file is in none of the layers of ${root}, which eslint.config.js lists.`
    if (to >= 0 && to < from) return `${root}${folders[from]} lies below ${root}${folders[to]}, so it cannot import it.`
  }
  return null
}

const known = new Map()

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs
  if (!changed || !/\.(ts|svelte)$/.test(file)) return []
  if (known.get(file)?.changed !== changed) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'))
    known.set(file, { changed, targets: importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []) })
  }
  return known.get(file).targets
}

function cycleFault(file, target) {
  const paths = new Map([[target, [file, target]]])
  for (const [reached, path] of paths) {
    if (reached === file) return `This import closes a cycle: ${path.map(shown).join(' → ')}.`
    for (const next of importsOf(reached)) if (!paths.has(next)) paths.set(next, [...path, next])
  }
  return null
}

export default {
  rules: {
    layers: importRule({ type: 'array', items: { type: 'object' } }, layerFault),
    'no-cycle': importRule([], cycleFault),
  },
}
