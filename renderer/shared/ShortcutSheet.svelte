<script lang="ts">
  import { keyLabel, type Action } from './actions'
  import Sheet from './Sheet.svelte'

  const { actions }: { actions: Action[] } = $props()
  const listed = $derived(actions.filter((action) => action.keys && action.group))
  const groups = $derived([...new Set(listed.map((action) => action.group))])
</script>

<Sheet title="Keyboard shortcuts" width={980}>
  <div>
    {#each groups as group (group)}
      <section>
        <h3>{group}</h3>
        {#each listed.filter((action) => action.group === group) as action (action.id)}
          <p><span>{action.title}</span><kbd>{keyLabel(action)}</kbd></p>
        {/each}
      </section>
    {/each}
  </div>
</Sheet>

<style>
  div {
    columns: 280px;
    column-gap: 36px;
  }
  section {
    padding-bottom: 14px;
    break-inside: avoid;
  }
  p {
    display: flex;
    gap: 12px;
    align-items: center;
    justify-content: space-between;
    margin-top: 5px;
  }
</style>
