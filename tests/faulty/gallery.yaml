# Two collectors have the price, and Bob buys the painting.
#   gearkit check gallery.yaml -a dist=../../dist -a fault=SellsTwice
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: gallery
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: $program 2}
  - id: 2
    name: gold
    path_to_wasm: $cli dist/fungible_token.opt.wasm
    path_to_meta: $cli dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 0}
invariants:
  - name: it holds its takings
    equal: [{program: 2, query: {BalanceOf: $program 1}}, {program: 1, path: takings}]
transactions:
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 2, account: alice, payload: {MintBatch: {tx_id: null, recipients: [[$account alice, 100], [$account bob, 100]]}}}
  - {type: send_message, program: 2, account: alice, payload: &approve {Approve: {tx_id: null, to: $program 1, amount: 100}}}
  - {type: send_message, program: 2, account: bob, payload: *approve}
  - {type: send_message, program: 1, account: bob, payload: BuyPainting}
