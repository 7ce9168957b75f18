<script lang="ts">
  import type { Action } from '../../shared/actions'
  import { app } from '../../shared/app.svelte'
  import OverflowBar, { type BarItem } from '../../shared/OverflowBar.svelte'

  interface Props {
    actions: Action[]
    rowsName: string
    isRows: boolean
  }
  const { actions, rowsName, isRows }: Props = $props()

  /** Not every kind of tree has every action. */
  function present(items: (Omit<BarItem, 'action'> & { id: string })[]): BarItem[] {
    return items.flatMap(({ id, ...item }) =>
      actions.filter((action) => action.id === id).map((action) => ({ ...item, action })),
    )
  }
</script>

<div class="bar" role="toolbar" aria-label="Sentence">
  <OverflowBar
    name="More for the sentence"
    start={present([
      { id: 'undo', label: 'Undo', rank: 1 },
      { id: 'redo', label: 'Redo', rank: 4 },
      { id: 'toggle-rows', label: rowsName, isOn: isRows, rank: 1 },
      { id: 'fold-sure', label: 'Fold sure', isOn: app.settings.foldsSure, rank: 1 },
      { id: 'tiers', label: 'Tiers', rank: 5 },
      { id: 'toggle-table', label: 'Table', isOn: app.settings.showTable, rank: 5 },
      { id: 'raw', label: 'Raw text', rank: 6 },
    ])}
    end={present([
      { id: 'doubtful', label: 'Most doubtful', look: 'plain', showKey: true, rank: 2 },
      { id: 'reparse', label: 'Reparse', look: 'plain', showKey: true, rank: 3 },
      { id: 'accept', label: 'Accept', look: 'primary', showKey: true, rank: 0 },
    ])}
  />
</div>
