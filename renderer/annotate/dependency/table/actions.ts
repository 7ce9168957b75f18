import { app } from '../../../shared/app.svelte'
import type { Entry } from '../../editor-actions'
import { focusTree } from '../../part-drawing'
import type { ArcEditor } from '../editor.svelte'
import ColumnsSheet from './ColumnsSheet.svelte'
import { gridOf } from './grid.svelte'

export function tableActions(editor: ArcEditor): Entry[] {
  const grid = gridOf(editor)
  return [
    {
      id: 'focus-table',
      title: 'Go to the table, or back to the tree',
      keys: ['F6'],
      run: () => {
        if (grid.hasFocus) return focusTree()
        if (app.settings.showTable && !document.getElementById('word-table'))
          return void (editor.session.refusal =
            'The second annotator’s tree has the table’s place. Rows show the table.')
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
