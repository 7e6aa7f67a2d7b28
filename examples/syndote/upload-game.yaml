# Upload the master to a node. Keep the address that this prints.
#   dist/gearkit run examples/syndote/upload-game.yaml
wsAddress: ws://127.0.0.1:9944
accounts: {alice: //Alice}

programs:
  - id: 1
    name: master
    path_to_wasm: ../../dist/syndote.opt.wasm
    path_to_meta: ../../dist/syndote.meta.txt

transactions:
  - {type: upload_program, program: 1, account: alice}
