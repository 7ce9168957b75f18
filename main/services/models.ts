import { createHash } from 'node:crypto'
import { existsSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { UserError } from '../../common/errors'
import { treeKindOf, type ModelSource } from '../models/registry'
import type { ModelChoice, Project } from '../project/project'
import { readBytes } from './files'
import type { Locations } from './locations'
import { rulesOf } from './tree-kinds'

export const BUILT_IN_MODELS = new Map([
  ['english-constituency', 'english-constituency.model'],
  ['english-dependency', 'english-dependency.model'],
  ['atis', 'atis.pcfg'],
  ['empty-constituency', 'empty-constituency.model'],
  ['empty-dependency', 'empty-dependency.model'],
])

export function modelPath(name: string, { resources }: Locations): string {
  const file = BUILT_IN_MODELS.get(name)
  return file ? join(resources, 'models', file) : name
}

/** A name as the user gave it, in a form that means the same from any folder. */
export function modelChoice(name: string, normalise = false): ModelChoice {
  return { name: BUILT_IN_MODELS.has(name) ? name : resolve(name), normalise }
}

const SOURCES_KEPT = 3
let recent: { stamp: string; source: ModelSource }[] = []

/** A file that has not changed since it was last read is not read again. */
export function readModel({ name, normalise }: ModelChoice, locations: Locations): ModelSource {
  const path = modelPath(name, locations)
  if (!existsSync(path))
    throw new UserError(
      `${name}: no such model file; the built-in models are ${[...BUILT_IN_MODELS.keys()].join(', ')}`,
    )
  const { mtimeMs, size } = statSync(path)
  const stamp = JSON.stringify([name, normalise, mtimeMs, size])
  const entry = recent.find((other) => other.stamp === stamp) ?? {
    stamp,
    source: modelSource(name, readBytes(path), normalise),
  }
  recent = [entry, ...recent.filter((other) => other !== entry)].slice(0, SOURCES_KEPT)
  return entry.source
}

export function changeModel(project: Project, choice: ModelChoice, locations: Locations): void {
  const [offered, held] = [treeKindOf(readModel(choice, locations)), project.property('trees')]
  if (offered !== held) throw new UserError(`${choice.name} gives ${offered} trees, and this project has ${held} trees`)
  project.setModel(choice, rulesOf(project).withoutPrediction)
}

/** A copy in shared memory, so that sending it with every job copies nothing. */
export function shared(content: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(new SharedArrayBuffer(content.length))
  bytes.set(content)
  return bytes
}

export function modelSource(name: string, content: Uint8Array, normalise: boolean): ModelSource {
  return { key: `${fingerprint([content])}${normalise ? '-normalised' : ''}`, name, bytes: shared(content), normalise }
}

export function fingerprint(contents: Uint8Array[]): string {
  return contents
    .reduce((hash, content) => hash.update(content), createHash('sha256'))
    .digest('hex')
    .slice(0, 16)
}
