import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { treesure } from '../support/cli'
import { HOSTILE, HOSTILE_TREES } from '../support/hostile'
import { testFile, testFolder } from '../support/services'

describe.each([
  ['h.ptb', 'brackets', ['pcfg', 'reranker'], 'constituent-confidence'],
  ['h.conllu', 'conllu', ['mst', 'transition'], 'label-confusion'],
])('words that look like code, in %s,', (name, input, kinds, experiment) => {
  const text = HOSTILE_TREES[name]

  test('stay text in pictures', () => {
    const [svg, latex] = ['svg', 'latex'].map((to) => treesure(['convert', testFile(name, text), '--to', to]).out)
    expect(svg).toContain('&#60;img')
    expect(svg).not.toContain('<img')
    expect(latex).toContain('input')
    expect(latex).not.toContain('\\input')
  })

  test.each(kinds)('are learnt by %s, and stay text in a project, CSV and a report', (kind) => {
    const [file, model, project] = [
      testFile(name, text.repeat(3)),
      join(testFolder(), 'm.model'),
      join(testFolder(), 'p.treesure'),
    ]
    expect(treesure(['train', kind, '--train', file, '--out', model]).status).toBe(0)
    const parsed = treesure(['parse', file, '--input', input, '--model', model, '--output', 'json']).json()
    expect(parsed.slice(0, HOSTILE.length).map(({ tokens, words }) => tokens?.[0] ?? words[0].form)).toEqual(HOSTILE)
    expect(parsed.filter(({ error }) => error)).toEqual([])

    treesure(['import', project, file, '--model', model])
    expect(treesure(['export', project]).out).toBe(text.repeat(3))
    expect(
      treesure([
        'search',
        input === 'conllu' ? 'pattern { N [form="__proto__"] }' : 'VB < "__proto__"',
        project,
        '--count',
      ]).out,
    ).toBe('3\n')
    const csv = treesure(['export', project, '--to', 'csv']).out
    expect(csv).toContain(",'=1+1")
    expect(csv).not.toContain(',=1+1')
    const report = treesure([
      'experiment',
      experiment,
      '--model',
      model,
      '--dev',
      file,
      '--test',
      file,
      '--output',
      'html',
    ])
    expect(report.status, report.err).toBe(0)
    expect(report.out).not.toContain('<img/')
  })
})
