# Fill a pool, quote and make a swap, and withdraw. This pair has no factory, so no protocol fee.
#   dist/gearkit run examples/dex-pair.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: gold
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 0}
  - id: 2
    name: silver
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Silver, symbol: SLV, decimals: 0}
  - id: 3
    name: pair
    path_to_wasm: ../dist/dex_pair.opt.wasm
    path_to_meta: ../dist/dex_pair.meta.txt
    payload: {token_a: $program 1, token_b: $program 2, factory: null}

invariants:
  - name: shares add up
    equal:
      - {program: 3, path: pool.total_shares}
      - sum: [{program: 3, path: balances.*.1}]
  - name: it holds its gold
    at_least:
      - {program: 1, query: {BalanceOf: $program 3}}
      - {program: 3, path: pool.reserves.0}
  - name: it holds its silver
    at_least:
      - {program: 2, query: {BalanceOf: $program 3}}
      - {program: 3, path: pool.reserves.1}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {Mint: {tx_id: null, to: $account alice, amount: 5000000}}}
  - {type: send_message, program: 2, account: alice, payload: {Mint: {tx_id: null, to: $account alice, amount: 10000000}}}
  - {type: send_message, program: 1, account: alice, payload: {Mint: {tx_id: null, to: $account bob, amount: 1000000}}}

  # The first deposit sets the price. The deadlines here are in the year 2100.
  - {type: send_message, program: 1, account: alice, payload: {Approve: {tx_id: null, to: $program 3, amount: 5000000}}}
  - {type: send_message, program: 2, account: alice, payload: {Approve: {tx_id: null, to: $program 3, amount: 10000000}}}
  - type: send_message
    program: 3
    account: alice
    payload:
      AddLiquidity:
        amount_a_desired: 5000000
        amount_b_desired: 10000000
        amount_a_min: 0
        amount_b_min: 0
        to: $account alice
        deadline: 4102444800000
    expect: {Ok: {AddedLiquidity: {liquidity: 7070067}}}

  # Bob asks for a quote, and accepts a little less in case others swap first.
  - {type: read_state, program: 3, function: amount_out, args: [AForB, 1000000], expect: {Ok: 1662497}}
  - {type: send_message, program: 1, account: bob, payload: {Approve: {tx_id: null, to: $program 3, amount: 1000000}}}
  - type: send_message
    program: 3
    account: bob
    payload:
      SwapExactTokensForTokens:
        swap_kind: AForB
        amount_in: 1000000
        amount_out_min: 1650000
        to: $account bob
        deadline: 4102444800000
  - {type: read_state, program: 2, function: balance_of, args: [$account bob], expect: 1662497}

  - {type: read_state, program: 3, function: share_of, args: [$account alice]}
  - type: send_message
    program: 3
    account: alice
    payload:
      RemoveLiquidity:
        liquidity: 7070067
        amount_a_min: 5990000
        amount_b_min: 8330000
        to: $account alice
        deadline: 4102444800000
  # The first 1,000 shares stay locked.
  - {type: read_state, program: 3, function: total_supply, expect: 1000}
