import { InvalidArgumentError } from 'commander'
import { isMethodName, METHODS, type MethodName } from '../../confidence/methods'

export interface ModelOptions {
  model?: string
  normalise?: boolean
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

export function horizontalOrder(value: string): number {
  return /^inf(inity)?$/i.test(value) ? Infinity : integer(0, 10_000)(value)
}

export function methodList(value: string): MethodName[] {
  return value.split(',').map((name) => {
    if (isMethodName(name)) return name
    throw new InvalidArgumentError(`There is no method “${name}”. The methods are: ${Object.keys(METHODS).join(', ')}.`)
  })
}
