import { InvalidArgumentError, Option } from 'commander'
import { METHOD_NAMES, type MethodName } from '../../../common/methods'

export interface ModelOptions {
  model?: string
  normalise?: boolean
  encoding?: string
}

export function integer(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value)
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`)
  }
}

export function fraction(value: string): number {
  if (/^\d*\.?\d+$/.test(value) && Number(value) < 1) return Number(value)
  throw new InvalidArgumentError('It must be at least 0 and less than 1.')
}

export function integerOrInfinity(least: number, most: number): (value: string) => number {
  return (value) => (/^inf(inity)?$/i.test(value) ? Infinity : integer(least, most)(value))
}

export function nonNegative(value: string): number {
  if (/^\d*\.?\d+$/.test(value)) return Number(value)
  throw new InvalidArgumentError('It must be a number, and not negative.')
}

export interface Shard {
  /** From 1. */
  index: number
  count: number
}

export function shard(value: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(value)?.slice(1).map(Number) ?? []
  if (index >= 1 && index <= count) return { index, count }
  throw new InvalidArgumentError('It must be I/N, with I from 1 to N.')
}

export function methodList(value: string): MethodName[] {
  return value.split(',').map((name) => {
    const method = METHOD_NAMES.find((known) => known === name)
    if (method) return method
    throw new InvalidArgumentError(`There is no method “${name}”. The methods are: ${METHOD_NAMES.join(', ')}.`)
  })
}

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices)

export const SEED = integer(0, 2 ** 32)
export const OUT = ['--out <file>', 'write here instead of to standard output'] as const
export const HEAD_RULES = ['--head-rules <file>', 'which child heads each phrase (default: Penn English)'] as const

export const flagOf = ({ name }: { name: string }): string =>
  `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`
