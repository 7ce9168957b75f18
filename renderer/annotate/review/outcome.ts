import type { SearchFinding } from '../../../common/queue'

/** What a replacement does at a hit, or why it does nothing. */
export function outcomeOf(finding: SearchFinding | undefined): string | undefined {
  if (finding?.refusal) return `Refused: ${finding.refusal}`
  const title = (finding?.fix ?? finding?.change)?.title
  // The note is shown beside it, so the hit's own word need not be named again.
  return finding && title?.startsWith(`${finding.note}: `) ? title.slice(finding.note.length + 2) : title
}
