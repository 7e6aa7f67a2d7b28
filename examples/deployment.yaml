# Deploy a whole exchange: two tokens, a factory and their pair. Then fill the pool, and swap.
#   dist/gearkit run examples/deployment.yaml
# On a node, see what it would cost, and keep a record from which a run that is cut off goes on:
#   dist/gearkit run examples/deployment.yaml --ws ws://127.0.0.1:9944 --dry-run
#   dist/gearkit run examples/deployment.yaml --ws ws://127.0.0.1:9944 --record exchange.json
#   dist/gearkit run examples/deployment.yaml --ws ws://127.0.0.1:9944 --resume exchange.json
accounts: {alice: //Alice, trader: //Trader}

codes:
  - {id: 1, name: pair code, path_to_wasm: ../dist/dex_pair.opt.wasm}

programs:
  - id: gold
    name: gold
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 0}
  - id: silver
    name: silver
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Silver, symbol: SLV, decimals: 0}
  - id: factory
    name: factory
    path_to_wasm: ../dist/dex_factory.opt.wasm
    path_to_meta: ../dist/dex_factory.meta.txt
    payload: {fee_to_setter: $account alice, pair_code_hash: $code 1}
  # The factory makes this one, and says where.
  - id: pair
    name: pair
    address: $result created.PairCreated.pair_address
    path_to_meta: ../dist/dex_pair.meta.txt
  # It sorts the two tokens by address, so either may be the pair's A.
  - {id: a, name: token A, address: $result created.PairCreated.token_a, path_to_meta: ../dist/fungible_token.meta.txt}
  - {id: b, name: token B, address: $result created.PairCreated.token_b, path_to_meta: ../dist/fungible_token.meta.txt}

invariants:
  - name: the pair holds its reserve of a
    at_least:
      - {program: a, query: {BalanceOf: $program pair}}
      - {program: pair, path: pool.reserves.0}
  - name: the pair holds its reserve of b
    at_least:
      - {program: b, query: {BalanceOf: $program pair}}
      - {program: pair, path: pool.reserves.1}

transactions:
  - {type: upload_code, code: 1, account: alice}
  - {type: upload_program, program: gold, account: alice}
  - {type: upload_program, program: silver, account: alice}
  - {type: upload_program, program: factory, account: alice}
  - type: send_message
    program: factory
    account: alice
    payload: {CreatePair: [$program gold, $program silver]}
    value: 1 VARA
    save: created

  # The first deposit sets the price.
  - {type: send_message, program: gold, account: alice, payload: {Mint: {tx_id: null, to: $account alice, amount: 5000000}}}
  - {type: send_message, program: silver, account: alice, payload: {Mint: {tx_id: null, to: $account alice, amount: 5000000}}}
  - {type: send_message, program: gold, account: alice, payload: {Approve: {tx_id: null, to: $program pair, amount: 5000000}}}
  - {type: send_message, program: silver, account: alice, payload: {Approve: {tx_id: null, to: $program pair, amount: 5000000}}}
  - type: send_message
    program: pair
    account: alice
    payload:
      AddLiquidity:
        amount_a_desired: 5000000
        amount_b_desired: 5000000
        amount_a_min: 5000000
        amount_b_min: 5000000
        to: $account alice
        deadline: $now + 5min
    expect: {Ok: {AddedLiquidity: {liquidity: {at_least: 4990000}}}}

  # A newcomer gets VARA for gas, and some of token A to sell.
  - {type: transfer, account: alice, to: trader, value: 100 VARA}
  - {type: send_message, program: a, account: alice, payload: {Mint: {tx_id: null, to: $account trader, amount: 1000000}}}
  - {type: send_message, program: a, account: trader, payload: {Approve: {tx_id: null, to: $program pair, amount: 1000000}}}
  - {type: read_state, program: pair, function: amount_out, args: [AForB, 1000000], save: quote}
  - type: send_message
    program: pair
    account: trader
    payload:
      SwapExactTokensForTokens:
        swap_kind: AForB
        amount_in: 1000000
        amount_out_min: $result quote
        to: $account trader
        deadline: $now + 5min
    expect_gas: {at_most: 10e9}
    expect_events:
      - {program: b, payload: {Transferred: {to: $account trader, amount: $result quote}}}

  - {type: read_state, program: b, function: balance_of, args: [$account trader], expect: $result quote}
  - {type: read_state, program: a, function: total_supply, expect: 6000000}
