import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { UserError } from '../../common/errors'
import type { TreeKind } from '../../common/tree-kinds'
import { treeKindOf, type ModelSource } from '../models/registry'
import type { ModelChoice, Project } from '../project/project'
import { readBytes } from './files'
import type { Locations } from './locations'
import { rulesOf } from './tree-kinds'

export const BUILT_IN_MODELS = new Map<string, { file: string; trees: TreeKind }>([
  ['english-constituency', { file: 'english-constituency.model', trees: 'constituency' }],
  ['english-dependency', { file: 'english-dependency.model', trees: 'dependency' }],
  ['atis', { file: 'atis.pcfg', trees: 'constituency' }],
])

/** A name as the user gave it, in a form that means the same from any folder. */
export function modelChoice(name: string, normalise = false): ModelChoice {
  return { name: BUILT_IN_MODELS.has(name) ? name : resolve(name), normalise }
}

export function readModel({ name, normalise }: ModelChoice, locations: Locations): ModelSource {
  const builtIn = BUILT_IN_MODELS.get(name)
  if (!builtIn && !existsSync(name)) {
    throw new UserError(
      `${name}: no such model file; the built-in models are ${[...BUILT_IN_MODELS.keys()].join(', ')}`,
    )
  }
  return modelSource(name, readBytes(builtIn ? join(locations.resources, 'models', builtIn.file) : name), normalise)
}

export function changeModel(project: Project, choice: ModelChoice, locations: Locations): void {
  const [offered, held] = [treeKindOf(readModel(choice, locations)), project.property('trees')]
  if (offered !== held) throw new UserError(`${choice.name} gives ${offered} trees, and this project has ${held} trees`)
  project.setModel(choice, rulesOf(project).withoutPrediction)
}

/** The bytes go into shared memory, so that sending them with every job copies nothing. */
export function modelSource(name: string, content: Uint8Array, normalise: boolean): ModelSource {
  const bytes = new Uint8Array(new SharedArrayBuffer(content.length))
  bytes.set(content)
  return { key: `${fingerprint([content])}${normalise ? '-normalised' : ''}`, name, bytes, normalise }
}

export function fingerprint(contents: Uint8Array[]): string {
  return contents
    .reduce((hash, content) => hash.update(content), createHash('sha256'))
    .digest('hex')
    .slice(0, 16)
}
