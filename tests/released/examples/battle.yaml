# Two players fight one round, and reserved gas plays the rest.
#   dist/gearkit run examples/battle.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: battle
    path_to_wasm: ../dist/battle.opt.wasm
    path_to_meta: ../dist/battle.meta.txt
    payload:
      health: 100
      max_participants: 10
      attack_range: [10, 20]
      defence_range: [0, 10]
      dodge_range: [0, 10]
      available_points: 20
      time_for_move_in_blocks: 5
      block_duration_ms: 3000
      gas_for_create_warrior: 0
      gas_to_cancel_the_battle: 10000000000
      time_to_cancel_the_battle: 10000
      reservation_amount: 200000000000
      reservation_time: 28800
  - id: 2
    name: warrior
    path_to_wasm: ../dist/warrior.opt.wasm
    path_to_meta: ../dist/warrior.meta.txt
    payload: {head_index: 1, hat_index: 2, body_index: 3, accessory_index: 4, body_color: "#008000", back_color: "#0000ff"}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}

  # Alice brings her warrior's program, and Bob only an appearance.
  - type: send_message
    program: 1
    account: alice
    value: 10 VARA
    payload:
      CreateNewBattle: {battle_name: Cup, user_name: Alice, warrior_id: $program 2, appearance: null, attack: 20, defence: 10, dodge: 0}
  - type: send_message
    program: 1
    account: bob
    value: 10 VARA
    payload:
      Register:
        game_id: $account alice
        warrior_id: null
        appearance: {head_index: 0, hat_index: 0, body_index: 0, accessory_index: 0, body_color: "#aa3300", back_color: "#ffffff"}
        user_name: Bob
        attack: 20
        defence: 10
        dodge: 0
  - {type: send_message, program: 1, account: alice, payload: StartBattle}

  # With a defence of 100%, Bob sends the whole double hit back.
  - {type: send_message, program: 1, account: alice, payload: {MakeMove: {warrior_move: Ultimate}}}
  - {type: send_message, program: 1, account: bob, payload: {MakeMove: {warrior_move: Reflect}}}
  - {type: send_message, program: 1, account: bob, payload: {MakeMove: {warrior_move: Reflect}}, expect_error: MoveReloading}

  # Both go idle, and the clock attacks for them.
  - {type: advance, blocks: 20}
  - {type: read_state, program: 1, function: winners, args: [$account alice], expect: [$account bob]}
