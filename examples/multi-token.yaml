# A game's coins and its one sword, in one program.
#   dist/gearkit run examples/multi-token.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: items
    path_to_wasm: ../dist/multi_token.opt.wasm
    path_to_meta: ../dist/multi_token.meta.txt
    payload: {name: Items, symbol: ITM, decimals: 0}

invariants:
  - name: supplies add up
    equal:
      - sum: [{program: 1, path: total_supply.*.1}]
      - sum: [{program: 1, path: balances.*.2}]
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}

  # Id 1 is fungible. Metadata makes id 2 an NFT.
  - type: send_message
    program: 1
    account: alice
    payload:
      MintBatch:
        to: $account alice
        ids: [1, 2]
        amounts: [500, 1]
        token_metadata:
          - null
          - {title: Sword, description: null, media: ipfs://sword.png, reference: null}
  - type: send_message
    program: 1
    account: alice
    payload: {Mint: {to: $account alice, id: 2, amount: 1, token_metadata: null}}
    expect_error: NftAlreadyMinted

  # A batch is all or nothing, so the sword stays too.
  - type: send_message
    program: 1
    account: alice
    payload:
      BatchTransferFrom: {from: $account alice, to: $account bob, ids: [2, 1], amounts: [1, 501]}
    expect_error: NotEnoughBalance

  # With a transaction id, a batch is safe to send again.
  - type: send_message
    program: 1
    account: alice
    payload: &gift
      TransferTx: {tx_id: 1, from: $account alice, to: $account bob, ids: [2, 1], amounts: [1, 200]}
  - {type: send_message, program: 1, account: alice, payload: *gift, expect_error: TxAlreadyExists}

  - {type: read_state, program: 1, function: tokens_for_owner, args: [$account bob], expect: [[1, 200], [2, 1]]}
