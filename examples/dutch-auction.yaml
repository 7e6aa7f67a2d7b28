# Sell an NFT at auction. The buyer's first message runs out of gas half-way, and nothing is lost.
#   dist/gearkit run examples/dutch-auction.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: nft
    path_to_wasm: ../dist/nft.opt.wasm
    path_to_meta: ../dist/nft.meta.txt
    payload: {collection: {name: Cats, description: One of each}, config: {max_mint_count: null}}
  - id: 2
    name: auction
    path_to_wasm: ../dist/dutch_auction.opt.wasm
    path_to_meta: ../dist/dutch_auction.meta.txt

invariants:
  - name: each token has one owner
    equal:
      - count: {program: 1, path: owner_by_id}
      - count: {program: 1, path: tokens_for_owner.*.1.*}
      - count: {program: 1, path: token_metadata_by_id}
  - name: it holds the value of open purchases
    at_least:
      - balance: {program: 2}
      - sum: [1 VARA, {program: 2, path: operations.*.value}]

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - type: send_message
    program: 1
    account: alice
    payload:
      Mint:
        to: $account alice
        token_metadata: {name: Tom, description: A grey cat, media: "", reference: ""}

  # The seller approves the auction, and Create takes the NFT into escrow.
  - {type: send_message, program: 1, account: alice, payload: {Approve: {to: $program 2, token_id: 0}}}
  - type: send_message
    program: 2
    account: alice
    payload:
      Create:
        nft_contract_actor_id: $program 1
        token_id: 0
        starting_price: 100 VARA
        discount_rate: 0.00001 VARA # each millisecond
        duration: {hours: 1, minutes: 0, seconds: 0}

  # BuyLot names the NFT, and the value is the most that the buyer will pay.
  - {type: send_message, program: 2, account: bob, payload: {BuyLot: {nft_contract_actor_id: $program 1, token_id: 7}}, value: 120 VARA, expect_error: TermsChanged}

  # Enough gas to move the NFT, and not for the auction to hear that it has moved.
  - type: send_message
    program: 2
    account: bob
    payload: {BuyLot: {nft_contract_actor_id: $program 1, token_id: 0}}
    value: 120 VARA
    gas_limit: 2400000000
    expect_error: RanOutOfGas

  # The purchase is visible in state, and nobody else can buy meanwhile.
  - type: read_state
    program: 2
    query: {Operations: {after: null, limit: 10}}
    expect: {Operations: [{owner: $account bob, stage: Collecting, value: 120 VARA}]}
  - {type: send_message, program: 2, account: carol, payload: {BuyLot: {nft_contract_actor_id: $program 1, token_id: 0}}, value: 120 VARA, expect_error: Busy}

  # The same action again carries it on, with no new payment. The reply brings the change.
  - {type: send_message, program: 2, account: bob, payload: {BuyLot: {nft_contract_actor_id: $program 1, token_id: 0}}, expect: {Ok: Bought}}
  - {type: read_state, program: 1, function: owner_of, args: [0], expect: $account bob}

  - {type: send_message, program: 2, account: alice, payload: Reward}
  # Only the program's own deposit is left.
  - {type: balance, program: 2, expect: 1 VARA}
