/** Finds the rules for a kind of tree, so that the services need not ask which kind they have. */
import type { ZodType } from 'zod'
import { UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import type { Project } from '../../project/project'
import { CONSTITUENCY_RULES } from './constituency-rules'
import { DEPENDENCY_RULES } from './dependency-rules'
import type { KindRules } from './kind-rules'

const RULES: { [Kind in TreeKind]: KindRules<Kind> } = {
  constituency: CONSTITUENCY_RULES,
  dependency: DEPENDENCY_RULES,
}

export const rulesFor = (trees: TreeKind): KindRules<TreeKind> => RULES[trees] as KindRules<TreeKind>

/** A project holds one kind of tree, so its rules fit all of its sentences. */
export const rulesOf = (project: Project): KindRules<TreeKind> => rulesFor(project.property('trees'))

export function checkedCommand<Command>(schema: ZodType<Command>, command: { type: string }): Command {
  const checked = schema.safeParse(command)
  if (!checked.success) throw new UserError(`Refused ${command.type}: ${describeIssue(checked.error)}`)
  return checked.data
}
