# Alice mints coins, and gives Bob some.
#   gearkit check coins.yaml -a dist=../../dist -a fault=Overflows
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: coins
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: null}
invariants:
  - name: supply adds up
    equal: [{program: 1, path: supply}, {sum: [{program: 1, path: balances.*}]}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {Mint: {to: $account alice, amount: 1000}}}
  - {type: send_message, program: 1, account: alice, payload: {Transfer: {to: $account bob, amount: 250}}}
