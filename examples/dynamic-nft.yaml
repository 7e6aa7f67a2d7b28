# A picture that changes by itself, through delayed messages that the program sends to itself.
#   dist/gearkit run examples/dynamic-nft.yaml
accounts: {alice: //Alice}

programs:
  - id: 1
    name: skies
    path_to_wasm: ../dist/dynamic_nft.opt.wasm
    path_to_meta: ../dist/dynamic_nft.meta.txt
    payload:
      collection: {name: Skies, description: Never the same}
      config: {max_mint_count: null}

invariants:
  - name: each token has one owner
    equal:
      - count: {program: 1, path: nft.owner_by_id}
      - count: {program: 1, path: nft.tokens_for_owner.*.1.*}
      - count: {program: 1, path: nft.token_metadata_by_id}
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}
  - type: send_message
    program: 1
    account: alice
    payload:
      MintDynamic:
        tx_id: null
        to: $account alice
        token_metadata:
          name: Harbour
          description: Through the day
          current_media_index: 0
          media: [dawn.png, noon.png, dusk.png]
          reference: ""

  # The first of the three steps is made at once. This message pays for the other two.
  - type: send_message
    program: 1
    account: alice
    payload:
      StartMetadataUpdate: {updates_count: 3, update_period_in_blocks: 10, token_id: 0}
  - {type: read_state, program: 1, function: current_media, args: [0], expect: noon.png}
  - {type: advance, blocks: 10}
  - {type: read_state, program: 1, function: current_media, args: [0], expect: dusk.png}
  - {type: advance, blocks: 10}
  - {type: read_state, program: 1, function: current_media, args: [0], expect: dawn.png}

  # The collection also has data of its own, which only an admin changes.
  - type: send_message
    program: 1
    account: alice
    payload:
      UpdateDynamicData: {transaction_id: 1, data: "weather: rain"}
    expect: Updated
