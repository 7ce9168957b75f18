<script lang="ts">
  import type { Editor } from './editor.svelte'
  import InspectorList from './InspectorList.svelte'
  import { summarise } from './offer-summaries'
  import OptionRow from './OptionRow.svelte'

  const { editor }: { editor: Editor } = $props()
  const summaries = $derived(summarise(editor.offerOrder.map((rank) => editor.changesOf(rank))))
</script>

{#if editor.session.nBest}
  <InspectorList title="Best trees" key="N" onleave={() => (editor.previewed = null)}>
    {#each editor.offerOrder as rank, place (rank)}
      {@const { named, unnamed } = summaries[place]}
      <OptionRow
        {...named[0] ?? { text: 'The tree as shown' }}
        further={named.slice(1)}
        note={unnamed > 0 ? `and ${unnamed} more` : ''}
        probability={editor.session.nBest[rank].chance}
        isActive={editor.previewed === rank}
        onhover={() => (editor.previewed = rank)}
        onclick={() => editor.pick(rank)}
      />
    {/each}
  </InspectorList>
{/if}
