<!-- A dependency tree with one word to a row, the arcs at the side, and the tiers as columns. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import { quoteSpan } from '../../../common/constituency/tree'
  import { wordsOfFold } from '../../../common/dependency/hierarchy'
  import { DOUBT_MARK, extraArcs } from '../../../common/dependency/lower-geometry'
  import { layOutInSight } from '../../../common/dependency/sight-geometry'
  import { tierName } from '../../../common/dependency/tiers'
  import { BLANK, ROOT } from '../../../common/dependency/tree'
  import { estimateWidth } from '../../../common/drawing'
  import { app } from '../../shared/app.svelte'
  import type { Point } from '../../shared/viewport.svelte'
  import { itemAttributes } from '../part-drawing'
  import PartChip from '../sight/PartChip.svelte'
  import RowList from '../sight/RowList.svelte'
  import Twisty from '../sight/Twisty.svelte'
  import type { RowsProps } from '../sight/view-rules'
  import { describeWord, drawnWords, tierCells, wordInSight } from './drawn-words'
  import type { ArcEditor } from './editor.svelte'
  import { ArcGestures } from './gestures.svelte'
  import { askHead, askLabel, askTag } from './questions'
  import { askAboutDoubt, askAboutRow, askEnhancedLabel } from './row-questions'
  import SideArcs from './SideArcs.svelte'
  import { askTierValue } from './tier-questions'

  const { editor, lens }: RowsProps<ArcEditor> = $props()
  const ROW_HEIGHT = 24
  let list: RowList
  let grid: HTMLElement
  const gestures = untrack(() => new ArcGestures(editor, () => list.scroller(), wordAt))

  const tiers = $derived(app.settings.tiers)
  const cells = $derived(tierCells(editor, tiers))
  // Only the order of the columns and the levels of the arcs are taken from the drawing's layout.
  const { columns, arcs } = $derived(layOutInSight(editor.words, editor.shown, estimateWidth, lens.sight))
  const words = $derived(drawnWords(editor))
  const enhanced = $derived(extraArcs(editor.annotation.words, editor.rows, editor.doubtedArcs))
  const inSight = $derived(`[data-row="${wordInSight(editor)}"]`)

  /** The root's row comes first. It also stands for a head outside what is zoomed into. */
  const rowOf = (id: number | null): number =>
    columns.findIndex(({ index }) => index === lens.sight.standIns[(id ?? ROOT) - 1]) + 1
  const topHead = $derived(lens.sight.root === null ? ROOT : (editor.shown[lens.sight.root].head ?? ROOT))

  function wordAt({ y }: Point): number {
    const row = Math.floor((y - grid.getBoundingClientRect().top) / ROW_HEIGHT)
    return row < 1 ? topHead : columns[Math.min(row, columns.length) - 1].index + 1
  }

  function quoteFold(fold: number): string {
    const own = wordsOfFold(editor.words, lens.sight, fold)
    return quoteSpan({ start: 0, end: own.length }, own)
  }

  /** The multiword token that starts at a word, and the empty nodes that follow it. */
  const rowsAt = (word: number): typeof editor.rows =>
    editor.rows.filter(({ id }) => /[-.]/.test(id) && Math.max(1, parseInt(id)) === word)
</script>

<RowList bind:this={list} {editor} {lens} selected={editor.selected} {inSight}>
  <div class="sheet">
    <SideArcs
      rowHeight={ROW_HEIGHT}
      rows={columns.length + 1}
      arcs={arcs.map(({ index, level }) => ({
        from: rowOf(words[index].head),
        to: rowOf(index + 1),
        level,
        look: words[index].arc,
        isSelected: index === editor.selected,
      }))}
      pending={gestures.pending && { from: rowOf(gestures.pending.head), to: rowOf(gestures.pending.index + 1) }}
    />
    <div class="grid" style:--tiers={tiers.length + 2} style:grid-auto-rows="{ROW_HEIGHT}px" bind:this={grid}>
      <div class="heads muted" aria-hidden="true">
        <span class="top" data-row={ROOT}>{editor.formOf(topHead)}</span>
        <span class="minor">Head</span>
        {#each tiers as tier (tier)}<span class="minor">{tierName(tier)}</span>{/each}
        <span></span>
      </div>
      {#each columns as { index, isFold } (index)}
        {@const word = words[index]}
        {@const description = describeWord(editor, index, word)}
        {@const isSelected = index === editor.selected}
        <div class="line" class:isSelected class:isHead={editor.word?.head === index + 1}>
          <span>
            {#if word.head !== null}
              <PartChip
                text={word.deprel}
                look={word.arc}
                {isSelected}
                faults={lens.faultsAt(index)}
                aria-hidden="true"
                title={description}
                data-arc={index + 1}
                onpointerdown={(event) => gestures.press(event, { from: index, grabbed: 'label' })}
                ondblclick={() => askLabel(editor, index)}
              />
            {/if}
          </span>
          <span class="id muted number" aria-hidden="true">{index + 1}<Twisty {lens} part={index} /></span>
          <span
            class="form"
            {...itemAttributes(undefined, index, isSelected, { description, doubt: word.arc.doubt, isFolded: isFold })}
            data-row={index + 1}
            onpointerdown={(event) => gestures.press(event, { from: index, grabbed: 'word' })}
            ondblclick={() => (isFold ? lens.toggleFold(index) : askTag(editor, index, 'upos'))}
          >
            {#if isFold}<span class="triangle doubt-{lens.doubtWithin[index]}"></span>{/if}
            <bdi>{isFold ? quoteFold(index) : editor.words[index]}</bdi>
          </span>
          <span aria-hidden="true">
            <PartChip
              text={word.upos === BLANK ? '' : word.upos}
              look={word.tag}
              isTag
              onpointerdown={() => editor.select(index)}
              ondblclick={() => askTag(editor, index, 'upos')}
            />
          </span>
          <span
            class="tier muted"
            aria-hidden="true"
            onpointerdown={() => editor.select(index)}
            ondblclick={() => askHead(editor, index)}
          >
            {#if word.head}<span class="number">{word.head}</span><bdi>{editor.formOf(word.head)}</bdi>{/if}
          </span>
          {#each tiers as tier, at (tier)}
            <span
              class="tier"
              aria-hidden="true"
              data-tier={tierName(tier)}
              onpointerdown={() => editor.select(index)}
              ondblclick={() => askTierValue(editor, index, tier)}
            >
              <bdi>{isFold ? '' : cells[at][index].join('  ')}</bdi>
            </span>
          {/each}
          <span class="extras" aria-hidden="true" onpointerdown={() => editor.select(index)}>
            {#each rowsAt(index + 1) as { id, form } (id)}
              <button
                tabindex="-1"
                class="quiet muted"
                title={id.includes('-') ? 'Multiword token' : 'Empty node'}
                onclick={() => askAboutRow(editor, id)}
              >
                {id} <bdi>{form}</bdi>
              </button>
            {/each}
            {#each enhanced.filter(({ id }) => Math.max(1, parseInt(id)) === index + 1) as { id, head, label, doubt }, place (place)}
              <button
                tabindex="-1"
                class="quiet enhanced"
                class:doubt
                dir="ltr"
                title={doubt
                  ? `In doubt: ${doubt.reason}. Click to keep or remove it.`
                  : `Enhanced arc from ${head} to ${id}`}
                onclick={() => (doubt ? askAboutDoubt(editor, doubt) : askEnhancedLabel(editor, id, head, label))}
              >
                {id.includes('.') ? `${id} ← ` : ''}{head}:{label}{doubt ? DOUBT_MARK : ''}
              </button>
            {/each}
          </span>
        </div>
      {/each}
    </div>
  </div>
</RowList>

<style>
  .sheet {
    display: flex;
  }
  .grid {
    display: grid;
    flex: 1 0 auto;
    grid-template-columns: max-content max-content max-content repeat(var(--tiers), max-content) minmax(
        max-content,
        1fr
      );
    font-size: 12px;
    white-space: pre;
  }
  .line,
  .heads {
    display: contents;
  }
  :is(.line, .heads) > span {
    display: flex;
    gap: 4px;
    align-items: center;
    padding-inline: 3px 10px;
    white-space: nowrap;
  }
  .heads > span {
    position: sticky;
    top: -8px;
    background: var(--canvas);
  }
  .top {
    grid-column: span 4;
    font-style: italic;
  }
  .line > .id {
    gap: 0;
    justify-content: end;
    padding: 0;
  }
  .form {
    font-size: 15px;
    cursor: pointer;
    outline: none;
  }
  .tier {
    cursor: pointer;
  }
  .tier bdi {
    white-space: pre;
  }
  .line:hover > span {
    background: var(--panel);
  }
  .line.isSelected > span {
    background: var(--accent-soft);
  }
  .isHead .form bdi {
    text-decoration: underline 2px var(--accent);
    text-underline-offset: 4px;
  }
  button {
    padding: 0 4px;
  }
  .enhanced {
    color: var(--enhanced);
  }
  .doubt {
    border: 1px dashed var(--doubt-3);
    color: var(--doubt-text);
  }
</style>
