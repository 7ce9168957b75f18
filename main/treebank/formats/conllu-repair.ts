/** CoNLL-U as an editor or a spreadsheet has left it. A line is put right only where there is one way to read it. */

/** A spreadsheet writes a blank line as empty cells. */
export const isBlankLine = (line: string): boolean => line.trim() === '' || /^[,;]{7,}\s*$/.test(line)

/** Null if the quotes do not pair up. */
function spreadsheetCells(line: string, separator: string): string[] | null {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^"${separator}][^${separator}]*|))(${separator}|$)`, 'y')
  const cells: string[] = []
  for (let match = cell.exec(line); match; match = cell.exec(line)) {
    cells.push(match[1]?.replaceAll('""', '"') ?? match[2])
    if (match[3] === '') return cells
  }
  return null
}

/** Between tabs a quoted word may be just that, so there must be a sign: a quoted or padded comment, or a quoted mark. */
function spreadsheetSeparator(lines: readonly string[]): string | undefined {
  const row = lines.find((line) => !/^"?#/.test(line)) ?? ''
  if (!row.includes('\t')) return /^"?[\d.-]+"?([,;])/.exec(row)?.[1]
  return lines.some((line) => /^"[#\d]|^#.*\t{7}$|\t(""""|",")\t/.test(line)) ? '\t' : undefined
}

/** One sentence's lines. `widths` are the numbers of columns that it may have. Sound lines are given back as they are. */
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
