# Bob puts tokens in, and takes some out.
#   gearkit check vault.yaml -a dist=../../dist -a fault=PaysTwice
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: vault
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: $program 2}
  - id: 2
    name: gold
    path_to_wasm: $cli dist/fungible_token.opt.wasm
    path_to_meta: $cli dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 0}
invariants:
  - name: it holds what it owes
    equal: [{program: 2, query: {BalanceOf: $program 1}}, {sum: [{program: 1, path: balances.*}]}]
transactions:
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 2, account: alice, payload: {Mint: {tx_id: null, to: $account bob, amount: 5000}}}
  - {type: send_message, program: 2, account: bob, payload: {Approve: {tx_id: null, to: $program 1, amount: 5000}}}
  - {type: send_message, program: 1, account: bob, payload: {Vault: {Deposit: 600}}}
  - {type: send_message, program: 1, account: bob, payload: {Vault: {Withdraw: 200}}}
