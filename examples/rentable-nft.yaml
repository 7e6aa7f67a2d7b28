# Lend a plot of land to a user, and see the rental end when the plot is sold.
#   dist/gearkit run examples/rentable-nft.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: land
    path_to_wasm: ../dist/rentable_nft.opt.wasm
    path_to_meta: ../dist/rentable_nft.meta.txt
    payload:
      collection: {name: Land, description: Plots to build on}
      config: {max_mint_count: null}

invariants:
  - name: each token has one owner
    equal:
      - count: {program: 1, path: nft.owner_by_id}
      - count: {program: 1, path: nft.tokens_for_owner.*.1.*}
      - count: {program: 1, path: nft.token_metadata_by_id}
  - name: only tokens have users
    at_least:
      - count: {program: 1, path: nft.owner_by_id}
      - count: {program: 1, path: users_info}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - type: send_message
    program: 1
    account: alice
    payload:
      Mint:
        to: $account alice
        token_metadata: {name: Plot 1, description: By the river, media: "", reference: ""}

  # `expires` is in milliseconds: this is the start of the year 2100.
  - type: send_message
    program: 1
    account: alice
    payload:
      SetUser: {token_id: 0, address: $account bob, expires: 4102444800000, transaction_id: 1}
  - {type: read_state, program: 1, function: user_of, args: [0], expect: $account bob}

  # A user may use the plot, and not sell it.
  - type: send_message
    program: 1
    account: bob
    payload: {Transfer: {to: $account bob, token_id: 0}}
    expect_error: NotAllowedToTransfer

  - {type: send_message, program: 1, account: alice, payload: {Transfer: {to: $account carol, token_id: 0}}}
  - {type: read_state, program: 1, query: {UserExpires: {token_id: 0}}, expect: {UserExpires: 0}}
