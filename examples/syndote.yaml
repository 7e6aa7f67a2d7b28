# Four programs play a whole game from one Play.
#   dist/gearkit run examples/syndote.yaml
accounts: {alice: //Alice}

programs:
  - id: 1
    name: master
    path_to_wasm: ../dist/syndote.opt.wasm
    path_to_meta: ../dist/syndote.meta.txt
  - id: 2
    name: player-1
    path_to_wasm: ../dist/syndote_player.opt.wasm
    path_to_meta: ../dist/syndote_player.meta.txt
  - id: 3
    name: player-2
    path_to_wasm: ../dist/syndote_player.opt.wasm
    path_to_meta: ../dist/syndote_player.meta.txt
  - id: 4
    name: player-3
    path_to_wasm: ../dist/syndote_player.opt.wasm
    path_to_meta: ../dist/syndote_player.meta.txt
  - id: 5
    name: player-4
    path_to_wasm: ../dist/syndote_player.opt.wasm
    path_to_meta: ../dist/syndote_player.meta.txt

invariants:
  - name: it seats at most four
    at_least:
      - 4
      - count: {program: 1, path: players}
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}
  - {type: upload_program, program: 4, account: alice}
  - {type: upload_program, program: 5, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 2, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 3, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 4, game: 0}}}
  - {type: send_message, program: 1, account: alice, payload: {RegisterFor: {player: $program 5, game: 0}}}

  # A seed makes the dice the same in every run.
  - {type: send_message, program: 1, account: alice, payload: {SetSeed: 7}}

  # One reservation is not enough, so the game stops and tells its admin.
  - {type: send_message, program: 1, account: alice, payload: ReserveGas}
  - {type: send_message, program: 1, account: alice, payload: Play}
  - {type: advance, blocks: 5}
  - {type: read_state, program: 1, function: game_status, expect: OutOfGas}

  # With more gas it goes on from the same position.
  - {type: send_message, program: 1, account: alice, payload: ReserveGas}
  - {type: send_message, program: 1, account: alice, payload: Play}
  - {type: advance, blocks: 5}
  - {type: read_state, program: 1, function: game_status, expect: Finished}
  - {type: read_state, program: 1, function: standings}
