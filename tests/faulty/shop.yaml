# Bob buys a ticket.
#   gearkit check shop.yaml -a dist=../../dist -a fault=KeepsRefusedValue
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: shop
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: null}
invariants:
  - name: it holds its takings
    equal: [{balance: {program: 1}}, {sum: [{program: 1, path: takings}, 1 VARA]}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: bob, payload: BuyTicket, value: 10 VARA}
