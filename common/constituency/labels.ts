const PENN_FUNCTION_TAGS = 'ADV|BNF|CLF|CLR|DIR|DTV|EXT|HLN|LGS|LOC|MNR|NOM|PRD|PRP|PUT|SBJ|TMP|TPC|TTL|UNF|VOC'
const TAG_SUFFIX = new RegExp(`(?<=.)(?:-(?:${PENN_FUNCTION_TAGS})|[-=]\\d+)+$`)
const PHRASE_SUFFIX = /(?<=^[^-=]+|^-[^-]+-)[-=].+$/

/**
 * Splits `NP-SBJ-1` into `NP` and `-SBJ-1`. Hyphens are part of many tags (`-LRB-`, `Proper-Noun`, `N-A`),
 * so a tag loses only indices and Penn's own function tags.
 */
export function splitLabel(written: string, isTag: boolean): { label: string; suffix: string } {
  const suffix = (isTag ? TAG_SUFFIX : PHRASE_SUFFIX).exec(written)?.[0] ?? ''
  return { label: written.slice(0, written.length - suffix.length), suffix }
}

export function isWrapperLabel(label: string): boolean {
  return label === '' || label === 'ROOT' || label === 'TOP' || label === 'VROOT'
}

/** A label must survive being written between brackets. */
export const LABEL_PATTERN = /^[^\s()]+$/

/** What an empty element shows in a drawing: its top label and its leaves. */
export function summariseEmpty(brackets: string): { label: string; text: string } {
  const leaves = [...brackets.matchAll(/ ([^ ()]+)(?=[ )])/g)].map((match) => match[1])
  return { label: /^\(([^ ()]*)/.exec(brackets)?.[1] ?? '', text: leaves.join(' ') }
}

/** The number by which a label such as `NP-SBJ-1` is coindexed with traces, or null. */
export function readIndex(label: string): number | null {
  const index = /-(\d+)(?:=\d+)?$/.exec(label)?.[1]
  return index === undefined ? null : Number(index)
}
