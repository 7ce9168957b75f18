import { join } from 'node:path'
import type { HeadRules } from '../../../common/constituency/heads'
import { decodeText } from '../../treebank/formats/encoding'
import { readHeadRules } from '../../treebank/formats/head-rules'
import type { Project } from '../../project/project'
import { readBytes } from '../files/files'
import type { Locations } from '../files/locations'

/** From a file of the user's, or else the Penn English rules. */
export function headRulesFrom(given: string | undefined, { resources }: Locations): HeadRules {
  const path = given ?? join(resources, 'heads', 'penn-english.txt')
  return readHeadRules(decodeText(readBytes(path), path), path)
}

export const headRulesOf = (project: Project | null | undefined, locations: Locations): HeadRules =>
  project?.property('headRules') ?? headRulesFrom(undefined, locations)
