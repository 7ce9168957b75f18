/** `validate`, `audit` and `agree`. */
import { availableParallelism } from 'node:os'
import type { Content } from '../../../common/content'
import { InputError, located, UserError } from '../../../common/errors'
import { detectFormat } from '../../treebank/formats/detect'
import { isSqliteFile } from '../../project/database'
import { IN_MEMORY } from '../../project/project'
import { audit as auditProject, OWN_KIND } from '../../services/review/auditing'
import { exportProject } from '../../services/project/export'
import type { Locations } from '../../services/files/locations'
import { rulesOf } from '../../services/project/tree-kinds'
import type { StoredSentence } from '../../project/sentences'
import { compareAnnotators, secondFrom } from '../../services/review/second-annotator'
import { randomWriter } from '../../services/sources/writing'
import { decodeText } from '../../treebank/formats/encoding'
import { readLabelSet } from '../../treebank/validation/label-set'
import { fileFaults } from '../../treebank/validation/validate'
import { WorkerPool } from '../../workers/pool'
import { withProject, withTrees } from './open'
import { nameOf, print, readText, withSteps } from './terminal'

export async function validate(paths: string[], options: { level?: number; labels?: string }): Promise<void> {
  const given = options.labels === undefined ? null : readLabelSet(await readText(options.labels), options.labels)
  const ids = new Set<string>()
  let errors = 0
  for (const path of paths) {
    const name = nameOf(path)
    try {
      // A project is checked as it would be exported, so the line numbers are those of the exported file.
      const { text, format, own } = isSqliteFile(path)
        ? await withProject(path, async (project) => ({
            text: decodeText(
              (await exportProject(project, { acceptedOnly: false, inUtf8: true, parser: null })).bytes,
              name,
            ),
            format: rulesOf(project).format,
            own: project.property('labelSet'),
          }))
        : { text: await readText(path), format: null, own: '' }
      const labels = given ?? readLabelSet(own, name)
      const detected =
        format ?? (detectFormat(text, name) === 'brackets' || text.trimStart().startsWith('(') ? 'brackets' : 'conllu')
      for (const { line, cause, isWarning } of fileFaults(
        text,
        name,
        detected,
        { ...labels, level: options.level ?? labels.level },
        ids,
      )) {
        errors += Number(!isWarning)
        await print(`${located(name, line, isWarning ? `warning: ${cause}` : cause)}\n`)
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      errors++
      await print(`${error.message}\n`)
    }
  }
  console.error(errors === 0 ? 'No errors.' : `${errors} error${errors === 1 ? '' : 's'}.`)
  if (errors > 0) process.exitCode = 1
}

export function audit(
  path: string,
  options: { folds: number; seed: number; kind?: string; threads?: number; top?: number; json?: boolean },
  locations: Locations,
): Promise<void> {
  return withTrees(path, locations, async (project) => {
    if (options.kind === OWN_KIND && project.path === IN_MEMORY)
      throw new UserError(`${nameOf(path)} is not a project, so it has no model of its own`)
    const runner = new WorkerPool(locations.worker, Math.min(options.folds, options.threads ?? availableParallelism()))
    const suspects = await withSteps((onProgress) =>
      auditProject(project, options, { runner, locations }, { onProgress }),
    ).finally(() => runner.close())
    const rules = rulesOf(project)
    for (const { stored, part, name, probability, suspicion, fix } of suspects.slice(0, options.top)) {
      const { position } = stored
      const line = options.json
        ? JSON.stringify({
            sentence: position + 1,
            ...rules.suspectFields(stored, part),
            probability,
            suspicion,
            fix: fix && { ...fix.command, description: fix.title, probability: fix.probability },
          })
        : [`sentence ${position + 1}`, name, probability.toPrecision(2), fix?.title ?? ''].join('\t')
      await print(`${line}\n`)
    }
  })
}

export async function agree(
  first: string,
  second: string,
  options: { json?: boolean },
  locations: Locations,
): Promise<void> {
  const theirs = await withTrees(second, locations, async (project) => {
    const write = randomWriter(project)
    const written = (own: StoredSentence): Content => ({
      ...own,
      source: { ...write(own), columns: own.source?.columns },
    })
    return { trees: project.property('trees'), sentences: Array.from(project.sentences.each(), written) }
  })
  const agreement = await withTrees(first, locations, async (project) => {
    const trees = project.property('trees')
    if (trees !== theirs.trees)
      throw new InputError(second, 1, `it has ${theirs.trees} trees, and ${first} has ${trees} trees`)
    return compareAnnotators(project, secondFrom(project, theirs.sentences)).agreement
  })
  if (agreement.sentences === 0)
    throw new InputError(second, 1, `none of its sentences has the words of one in ${first}`)
  const rows = [
    ['Sentences in both', agreement.sentences],
    ['In one only', agreement.unmatched],
    ['Identical', agreement.identical],
    ...Object.entries(agreement.scores).map(([name, score]) => [name, score.toFixed(2)]),
    ...Object.entries(agreement.kappas).map(([name, kappa]) => [`Kappa, ${name}`, kappa.toFixed(3)]),
  ]
  await print(
    options.json
      ? `${JSON.stringify(agreement)}\n`
      : rows.map(([name, value]) => `${String(name).padEnd(24)}${value}\n`).join(''),
  )
  for (const [path, own] of options.json
    ? []
    : ([
        [first, agreement.onlyFirst],
        [second, agreement.onlySecond],
      ] as const))
    for (const { sentence, id, text } of own) console.error(`Only in ${path}: ${id ?? `sentence ${sentence}`}: ${text}`)
}
