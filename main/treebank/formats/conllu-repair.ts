/** Repairs CoNLL-U that an editor or a spreadsheet has mangled. A line is changed only if it has one clear reading. */

/** A spreadsheet writes a blank line as empty cells. */
export const isBlankLine = (line: string): boolean => line.trim() === '' || /^[,;]{7,}\s*$/.test(line)

/** Splits a spreadsheet's line into cells, or gives null if its quotes do not pair up. */
function spreadsheetCells(line: string, separator: string): string[] | null {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^"${separator}][^${separator}]*|))(${separator}|$)`, 'y')
  const cells: string[] = []
  for (let match = cell.exec(line); match; match = cell.exec(line)) {
    cells.push(match[1]?.replaceAll('""', '"') ?? match[2])
    if (match[3] === '') return cells
  }
  return null
}

/**
 * Gives the separator if a spreadsheet wrote these lines. In a file with tabs, quotes may belong to a word, so they are
 * not enough. There must be a quoted id or comment, a comment padded with tabs, or a quoted comma or quote.
 */
function spreadsheetSeparator(lines: readonly string[]): string | undefined {
  const row = lines.find((line) => !/^"?#/.test(line)) ?? ''
  if (!row.includes('\t')) return /^"?[\d.-]+"?([,;])/.exec(row)?.[1]
  return lines.some((line) => /^"[#\d]|^#.*\t{7}$|\t(""""|",")\t/.test(line)) ? '\t' : undefined
}

/** Repairs one sentence's lines, which may have any of `widths` as their number of columns. Sound lines are kept. */
export function repairedLines(lines: string[], widths: readonly number[]): string[] {
  const separator = spreadsheetSeparator(lines)
  if (separator) {
    return lines.map((line) => {
      const cells = spreadsheetCells(line, separator)
      if (!cells?.[0].startsWith('#')) return cells?.join('\t') ?? line
      return cells.slice(0, cells.findLastIndex(Boolean) + 1).join(separator)
    })
  }
  const isSound = (line: string): boolean => line.startsWith('#') || line.includes('\t')
  if (lines.every(isSound)) return lines
  // A form may have a space in it, which only wider gaps between the columns can tell.
  const splitInto = (width: number): (string | undefined)[] =>
    lines.map((line) =>
      isSound(line)
        ? line
        : [/ +/, / {2,}/]
            .map((gap) => line.trim().split(gap))
            .find(({ length }) => length === width)
            ?.join('\t'),
    )
  const attempts = widths.map(splitInto)
  return (attempts.find((attempt) => attempt.every(Boolean)) ?? attempts[0]).map((line, index) => line ?? lines[index])
}
