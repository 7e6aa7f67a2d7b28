# Upload four players and seat them in the first game. Point any of them at a strategy of your own.
#   dist/gearkit run examples/syndote/players.yaml -a program_id=0x…
wsAddress: ws://127.0.0.1:9944
accounts: {alice: //Alice}

programs:
  - id: 1
    name: master
    address: $cli program_id
    path_to_meta: ../../dist/syndote.meta.txt
  - id: 2
    name: player-1
    path_to_wasm: ../../dist/syndote_player.opt.wasm
    path_to_meta: ../../dist/syndote_player.meta.txt
  - id: 3
    name: player-2
    path_to_wasm: ../../dist/syndote_player.opt.wasm
    path_to_meta: ../../dist/syndote_player.meta.txt
  - id: 4
    name: player-3
    path_to_wasm: ../../dist/syndote_player.opt.wasm
    path_to_meta: ../../dist/syndote_player.meta.txt
  - id: 5
    name: player-4
    path_to_wasm: ../../dist/syndote_player.opt.wasm
    path_to_meta: ../../dist/syndote_player.meta.txt

transactions:
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}
  - {type: upload_program, program: 4, account: alice}
  - {type: upload_program, program: 5, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 2, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 3, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 4, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 5, game: 0}}}
