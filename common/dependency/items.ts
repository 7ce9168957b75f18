/** FEATS and MISC are lists of items such as `Name=Value`, with bars between them. */
import { BLANK } from './tree'

/** The items keep their order, and need not have the form key=value. */
export const itemsOf = (list: string): string[] => (list === BLANK ? [] : list.split('|'))
export const itemsAmong = (lists: string[]): string[] => [...new Set(lists.flatMap(itemsOf))]
export const listOf = (items: string[]): string => items.join('|') || BLANK
export const nameOf = (item: string): string => item.split('=', 1)[0]
export const valueOf = (item: string): string => item.slice(nameOf(item).length + 1)

export function valueIn(list: string, name: string): string {
  return valueOf(itemsOf(list).find((item) => nameOf(item) === name) ?? '') || BLANK
}

/** An item keeps its place when its value changes, a new one comes last, and a blank value removes it. */
export function withItem(list: string, name: string, value: string): string {
  const items = itemsOf(list)
  const at = items.findIndex((item) => nameOf(item) === name)
  return listOf(items.toSpliced(at < 0 ? items.length : at, 1, ...(value === BLANK ? [] : [`${name}=${value}`])))
}
