# Bob asks for a pause.
#   gearkit check pause.yaml -a dist=../../dist -a fault=WaitsForEver
accounts: {alice: //Alice, bob: //Bob}
programs:
  - id: 1
    name: pause
    path_to_wasm: $cli dist/fixtures/faulty.opt.wasm
    path_to_meta: $cli dist/fixtures/faulty.meta.txt
    payload: {fault: $cli fault, token: null}
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: bob, payload: {Pause: {blocks: 3}}}
