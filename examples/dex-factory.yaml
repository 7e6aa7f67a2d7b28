# Upload the pair's code, and have the factory deploy a pair from it.
#   dist/gearkit run examples/dex-factory.yaml
accounts: {alice: //Alice, bob: //Bob}

codes:
  - {id: 1, name: pair code, path_to_wasm: ../dist/dex_pair.opt.wasm}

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
    name: factory
    path_to_wasm: ../dist/dex_factory.opt.wasm
    path_to_meta: ../dist/dex_factory.meta.txt
    payload: {fee_to_setter: $account alice, pair_code_hash: $code 1}

invariants:
  - name: it holds only the deposits of pairs under way
    equal:
      - balance: {program: 3}
      - sum: [1 VARA, {program: 3, path: operations.*.value}]

transactions:
  - {type: upload_code, code: 1, account: alice}
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}

  # Whoever creates a pair pays its existential deposit.
  - type: send_message
    program: 3
    account: bob
    payload: {CreatePair: [$program 1, $program 2]}
    value: 1 VARA
    expect: {PairCreated: {pairs_length: 1}}
  - type: send_message
    program: 3
    account: bob
    payload: {CreatePair: [$program 2, $program 1]}
    value: 1 VARA
    expect_error: PairExists
  - {type: read_state, program: 3, function: pair_address, args: [[$program 1, $program 2]]}

  # From now on Alice gets a sixth of every pair's fees.
  - {type: send_message, program: 3, account: alice, payload: {SetFeeTo: $account alice}}
  - {type: read_state, program: 3, function: fee_to, expect: $account alice}

  # She offers Bob her right to say so, which is his only once he accepts.
  - {type: send_message, program: 3, account: alice, payload: {Handover: {Offer: $account bob}}}
  - {type: send_message, program: 3, account: bob, payload: {Handover: Accept}}
  - {type: read_state, program: 3, function: fee_to_setter, expect: $account bob}
