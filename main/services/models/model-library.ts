/** The models that the window can choose from: the built-in ones, and those that were trained in it or brought into it. */
import { existsSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { UserError } from '../../../common/errors'
import type { ModelEntry } from '../../../common/views'
import { toNormalisedText } from '../../engine/constituency/grammar/grammar-text'
import { isEmptyModel, kindOfModel, treeKindOf, type ModelSource } from '../../engine/models/loading'
import type { JobRunner } from '../../workers/jobs'
import { fileError, makeFolder, readBytes, readStart, safeName, writeAtomically } from '../files/files'
import type { Locations } from '../files/locations'
import { BUILT_IN_MODELS } from '../../engine/models/built-in'
import { fingerprint, modelPath, modelSource, readModel } from './model-files'

/** Projects name a model by its path, so a new title goes into a file beside it, whose name ends so. */
const TITLE = '.treesure-title'

export class ModelLibrary {
  constructor(
    private readonly locations: Locations,
    private readonly runner: JobRunner,
  ) {}

  /** Each saved model has a folder named by its fingerprint, so that two of one name can stand side by side. */
  list(): ModelEntry[] {
    const { models } = this.locations
    const folders = existsSync(models)
      ? readdirSync(models, { withFileTypes: true }).filter((entry) => entry.isDirectory())
      : []
    const saved = folders.flatMap((folder) =>
      readdirSync(join(models, folder.name)).map((file) => join(models, folder.name, file)),
    )
    return [
      ...BUILT_IN_MODELS.keys(),
      ...saved.filter((path) => !path.endsWith('.tmp') && !path.endsWith(TITLE)),
    ].flatMap((name) => {
      const path = modelPath(name, this.locations)
      try {
        const start = { name, bytes: readStart(path, 100) }
        const [trees, isEmpty] = [treeKindOf(start), isEmptyModel(start)]
        return [
          {
            name,
            title: existsSync(path + TITLE) ? readBytes(path + TITLE).toString() : basename(name),
            trees,
            kind: kindOfModel(start)?.name,
            isEmpty,
            bytes: statSync(path).size,
            isBuiltIn: BUILT_IN_MODELS.has(name),
          },
        ]
      } catch {
        // Left by a newer Treesure, or by someone else.
        return []
      }
    })
  }

  /** A window may name only what the list has. */
  checked(name: string): string {
    if (!this.list().some((entry) => entry.name === name))
      throw new UserError(`There is no model “${name}” in the library.`)
    return name
  }

  read(name: string): ModelSource {
    return readModel({ name: this.checked(name), normalise: false }, this.locations)
  }

  rename(name: string, title: string): void {
    writeAtomically(this.saved(name) + TITLE, title)
  }

  delete(name: string): void {
    const [path, folder] = [this.saved(name), dirname(name)]
    try {
      for (const file of [path, path + TITLE]) rmSync(file, { force: true })
      if (readdirSync(folder).length === 0) rmdirSync(folder)
    } catch (error) {
      throw fileError(path, error)
    }
  }

  private saved(name: string): string {
    if (BUILT_IN_MODELS.has(name)) throw new UserError(`${name} is built in, and cannot be renamed or deleted.`)
    return this.checked(name)
  }

  /** Keeps a copy once a worker has loaded it, and gives its name. A grammar that is to be normalised is kept so. */
  async add(title: string, given: Uint8Array, normalise: boolean): Promise<string> {
    const bytes = normalise ? Buffer.from(toNormalisedText(given, title)) : given
    await this.runner.run({ name: 'describe', model: modelSource(title, bytes, false), input: null })
    const folder = join(this.locations.models, fingerprint([bytes]))
    makeFolder(folder)
    writeAtomically(join(folder, safeName(title)), bytes)
    return join(folder, safeName(title))
  }
}
