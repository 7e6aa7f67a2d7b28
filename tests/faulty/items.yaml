# Alice mints two kinds of item, and gives Bob a few of each.
#   gearkit check items.yaml -a dist=../../dist -a fault=SpendsRepeatedId
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: items
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: null}
invariants:
  - name: supply adds up
    equal: [{program: 1, path: supply}, {sum: [{program: 1, path: items.*.2}]}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {MintItems: {id: 7, amount: 100}}}
  - {type: send_message, program: 1, account: alice, payload: {MintItems: {id: 8, amount: 100}}}
  - {type: send_message, program: 1, account: alice, payload: {TransferItems: {to: $account bob, ids: [7, 8], amounts: [10, 20]}}}
