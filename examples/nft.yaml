# Mint an NFT, let a friend sell it on, and see the approval end with the transfer.
#   dist/gearkit run examples/nft.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: nft
    path_to_wasm: ../dist/nft.opt.wasm
    path_to_meta: ../dist/nft.meta.txt
    payload:
      collection: {name: Cats, description: One of each}
      config: {max_mint_count: 100}

invariants:
  - name: each token has one owner
    equal:
      - count: {program: 1, path: owner_by_id}
      - count: {program: 1, path: tokens_for_owner.*.1.*}
      - count: {program: 1, path: token_metadata_by_id}
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}

  # Ids count up from 0.
  - type: send_message
    program: 1
    account: alice
    payload:
      Mint:
        to: $account alice
        token_metadata: {name: Tom, description: A grey cat, media: ipfs://tom.png, reference: ""}

  # Markets can ask what a sale owes the creator: here 2.5%.
  - type: send_message
    program: 1
    account: alice
    payload:
      SetRoyalty: {token_id: null, royalty: {recipient: $account alice, basis_points: 250}}
  - type: send_message
    program: 1
    account: bob
    payload: {GetRoyalty: {token_id: 0, price: 200 VARA}}
    expect: {RoyaltyDue: {amount: 5 VARA}}

  - {type: send_message, program: 1, account: alice, payload: {Approve: {to: $account bob, token_id: 0}}}

  # `TransferTx` names the owner too, and runs once however often it is sent.
  - type: send_message
    program: 1
    account: bob
    payload:
      TransferTx: {tx_id: 1, from: $account alice, to: $account carol, token_id: 0}

  # This contract refuses by panicking with the error's name.
  - type: send_message
    program: 1
    account: bob
    payload: {Transfer: {to: $account bob, token_id: 0}}
    expect_error: NotAllowedToTransfer

  - {type: read_state, program: 1, function: owner_of, args: [0], expect: $account carol}
  - {type: read_state, program: 1, query: {OwnerTokens: {owner: $account carol}}, expect: {OwnerTokens: [0]}}
