import { join } from 'node:path'
import type { HeadRules } from '../../../common/constituency/heads'
import { memoised } from '../../../common/memo'
import { decodeText } from '../../treebank/formats/encoding'
import { readHeadRules } from '../../treebank/formats/head-rules'
import type { Project } from '../../project/project'
import { readBytes } from '../files/files'
import type { Locations } from '../files/locations'

const readRulesFile = (path: string): HeadRules => readHeadRules(decodeText(readBytes(path), path), path)

/** The built-in rules are asked for at every lesson step and change of state, and their file does not change. */
const readBuiltInRules = memoised(readRulesFile)

/** Reads the user's file of head rules. Without one it gives the Penn English rules, which all callers share. */
export function headRulesFrom(given: string | undefined, { resources }: Locations): HeadRules {
  return given === undefined ? readBuiltInRules(join(resources, 'heads', 'penn-english.txt')) : readRulesFile(given)
}

export const headRulesOf = (project: Project | null | undefined, locations: Locations): HeadRules =>
  project?.property('headRules') ?? headRulesFrom(undefined, locations)
