<!-- The tiers under a drawn tree's words. Their names stay at the left edge of the view. -->
<script lang="ts">
  import { TIER_LINE_HEIGHT, type SightGeometry } from '../../../common/dependency/sight-geometry'
  import { tierName } from '../../../common/dependency/tiers'
  import type { ArcEditor } from './editor.svelte'
  import { askTierValue } from './tier-questions'

  interface Props {
    editor: ArcEditor
    geometry: SightGeometry
    tiers: string[]
    cells: string[][][]
    /** Where the names stand, in the drawing's coordinates. */
    names: { left: number; width: number }
  }
  const { editor, geometry, tiers, cells, names }: Props = $props()
</script>

{#each tiers as tier, at (tier)}
  {@const { top, height } = geometry.tiers[at]}
  <div
    class="tier"
    data-tier={tierName(tier)}
    style:top="{top}px"
    style:height="{height}px"
    style:line-height="{TIER_LINE_HEIGHT}px"
  >
    {#each geometry.columns.filter(({ isFold }) => !isFold) as { index, x, width } (index)}
      <span
        class="cell"
        class:muted={tier === 'feats' || tier === 'xpos'}
        class:isLemma={tier === 'lemma'}
        role="presentation"
        dir="auto"
        title="{tierName(tier)}: double-click to edit"
        style:left="{x - width / 2}px"
        style:width="{width}px"
        onmousedown={(event) => event.preventDefault()}
        onpointerdown={() => editor.select(index)}
        ondblclick={() => askTierValue(editor, index, tier)}
      >
        {cells[at][index].join('\n')}
      </span>
    {/each}
    <span class="name muted" style:left="{names.left}px" style:width="{names.width}px">{tierName(tier)}</span>
  </div>
{/each}

<style>
  .tier,
  span {
    position: absolute;
    font-size: 12px;
    white-space: pre;
  }
  span {
    height: 100%;
  }
  .cell {
    border-radius: 4px;
    text-align: center;
    cursor: pointer;
  }
  .cell:hover {
    background: var(--hover);
  }
  .isLemma {
    font-style: italic;
  }
  .name {
    padding-left: 8px;
    background: linear-gradient(90deg, var(--canvas) 88%, transparent);
    font-weight: 600;
    pointer-events: none;
  }
</style>
