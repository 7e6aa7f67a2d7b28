# Upload my-token, and send some of it.
#   gearkit run workflow.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: my-token
    path_to_wasm: ../dist/fixtures/my_token.opt.wasm
    path_to_meta: ../dist/fixtures/my_token.meta.txt
    payload: {name: Gold, supply: 1000}

# `gearkit run` checks these after each step, and `gearkit check` looks for a way to break them.
invariants:
  - name: supply adds up
    equal:
      - {program: 1, path: supply}
      - sum: [{program: 1, path: balances.*.1}]

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {Transfer: {to: $account bob, amount: 250}}}
  - {type: send_message, program: 1, account: bob, payload: {Transfer: {to: $account alice, amount: 251}}, expect_error: NotEnoughBalance}
  - {type: read_state, program: 1, function: balance_of, args: [$account bob], expect: 250}
