/** What the command line and the Lab's form are told about a kind of model, and the check of what they send back. */
import { UserError } from './errors'
import type { TreeKind } from './tree-kinds'

export type SettingValue = number | boolean | string | null
export type Settings = Record<string, SettingValue | undefined>

/** One setting of training. Its name is in camel case, and `tagParents` becomes the flag `--tag-parents`. */
export type TrainingOption = { name: string; label: string; help: string } & (
  | {
      type: 'integer'
      least: number
      most: number
      /** Without one, the trainer chooses, and `help` says how. */
      default?: number
      /** Null, or `inf` on the command line, then stands for no limit. */
      mayBeUnlimited?: true
    }
  | { type: 'flag'; /** The command line's flags are off unless given. */ isOnInForm?: true }
  | {
      type: 'choice'
      choices: string[]
      default?: string
      /** The command line then also takes the path of a folder. */
      mayBeFolder?: true
    }
)

export interface KindInfo {
  name: string
  trees: TreeKind
  summary: string
  options: TrainingOption[]
  /** Whether training reads head rules, and whether it can use several threads. */
  usesHeadRules?: true
  usesThreads?: true
  /** Training can go on from another model of this kind. */
  mayStartFromModel?: true
  /** This is the kind that is trained for its sort of tree where the user has chosen none. */
  isUsual?: true
}

function faultOf(option: TrainingOption, value: SettingValue): string | null {
  if (option.type === 'flag') return typeof value === 'boolean' ? null : 'true or false'
  if (option.type === 'choice' && option.mayBeFolder) return typeof value === 'string' ? null : 'a name or a folder'
  if (option.type === 'choice')
    return option.choices.some((choice) => choice === value) ? null : `one of ${option.choices.join(', ')}`
  if (value === null && option.mayBeUnlimited) return null
  const { least, most } = option
  const fits = typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most
  return fits ? null : `a whole number from ${least} to ${most}`
}

/** Every option's value, with defaults for those left out. Throws a `UserError` for a setting that the kind cannot take. */
export function checkedSettings({ name, options }: Pick<KindInfo, 'name' | 'options'>, given: Settings): Settings {
  const unknown = Object.keys(given).find((key) => given[key] !== undefined && !options.some((own) => own.name === key))
  if (unknown) throw new UserError(`${name} has no setting “${unknown}”`)
  return Object.fromEntries(
    options.map((option) => {
      const value = given[option.name]
      if (value === undefined) return [option.name, option.type === 'flag' ? false : option.default]
      const fault = faultOf(option, value)
      if (fault) throw new UserError(`${option.name} must be ${fault}`)
      return [option.name, value]
    }),
  )
}
