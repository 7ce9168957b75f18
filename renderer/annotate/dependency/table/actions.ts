import { app } from '../../../shared/app.svelte'
import type { Entry } from '../../editor-actions'
import type { ArcEditor } from '../editor.svelte'
import ColumnsSheet from './ColumnsSheet.svelte'
import { gridOf } from './grid.svelte'
import { focusTree } from './keys'

export function tableActions(editor: ArcEditor): Entry[] {
  const grid = gridOf(editor)
  return [
    {
      id: 'focus-table',
      title: 'Go to the table, or back to the tree',
      keys: ['F6'],
      // The second annotator's tree takes the table's place.
      applies: () => editor.differences.length === 0,
      run: () => {
        if (grid.hasFocus) return focusTree()
        grid.wantsFocus = true
        if (!app.settings.showTable) app.change({ showTable: true })
      },
    },
    {
      id: 'fill-down',
      title: 'Fill the table’s selected cells down',
      keys: ['Mod+D'],
      applies: () => app.settings.showTable && grid.range.top < grid.range.bottom,
      run: () => grid.fillDown(),
    },
    { id: 'table-columns', title: 'Choose the table’s columns…', run: () => app.show(ColumnsSheet, { grid }) },
  ]
}
