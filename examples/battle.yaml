# Two players fight one round, and reserved gas plays the rest. Then they meet with secret draws.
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

invariants:
  - name: it holds the value of open operations
    at_least:
      - balance: {program: 1}
      - sum: [1 VARA, {program: 1, path: operations.*.value}]
  - name: nobody gains health
    at_least:
      - {program: 1, path: config.health}
      - {program: 1, path: battles.*.battle.participants.*.player_settings.health}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}

  # Alice brings her warrior's program.
  - type: send_message
    program: 1
    account: alice
    value: 10 VARA
    payload:
      CreateNewBattle: {battle_name: Cup, user_name: Alice, warrior_id: $program 2, appearance: null, attack: 20, defence: 10, dodge: 0}

  # Bob brings only an appearance, and names the battle that he has read. For any other, his bid would come back.
  - &read {type: read_state, program: 1, function: battle_of, args: [$account alice], save: cup}
  - &join
    type: send_message
    program: 1
    account: bob
    value: 10 VARA
    payload:
      RegisterOnTerms:
        game_id: $account alice
        warrior_id: null
        appearance: {head_index: 0, hat_index: 0, body_index: 0, accessory_index: 0, body_color: "#aa3300", back_color: "#ffffff"}
        user_name: Bob
        attack: 20
        defence: 10
        dodge: 0
        time_creation: $result cup.battle.time_creation
        hidden_moves: $result cup.battle.hidden_moves
  - {type: send_message, program: 1, account: alice, payload: StartBattle}

  # With a defence of 100%, Bob sends the whole double hit back.
  - {type: send_message, program: 1, account: alice, payload: {MakeMove: {warrior_move: Ultimate}}}
  - {type: send_message, program: 1, account: bob, payload: {MakeMove: {warrior_move: Reflect}}}
  - {type: send_message, program: 1, account: bob, payload: {MakeMove: {warrior_move: Reflect}}, expect_error: MoveReloading}

  # Both go idle, and the clock attacks for them.
  - {type: advance, blocks: 20}
  - {type: read_state, program: 1, function: winners, args: [$account alice], expect: [$account bob]}

  # In a secret battle nobody can foresee a dodge or a lot.
  - type: send_message
    program: 1
    account: alice
    value: 10 VARA
    payload:
      CreateSecretBattle: {battle_name: Rematch, user_name: Alice, warrior_id: $program 2, appearance: null, attack: 15, defence: 5, dodge: 10}
  - *read
  - *join
  - {type: send_message, program: 1, account: alice, payload: StartBattle}

  # A commitment is the blake2-256 of the player's address and its secret. Real secrets must be random.
  - {type: send_message, program: 1, account: alice, payload: {CommitSecret: {commitment: 0x3e9b9dc415bbc539e972f170e5d780fd02c7b8be314560ae8159877bb4423946}}}
  - {type: send_message, program: 1, account: bob, payload: {CommitSecret: {commitment: 0xbda6f88c9e0ba71d9ecbdd4d57357fdad5720312b0f4b669fe4132832c5a1c9e}}}
  - {type: send_message, program: 1, account: alice, payload: {RevealSecret: {secret: 0x0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a}}}
  - {type: send_message, program: 1, account: bob, payload: {RevealSecret: {secret: 0x0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b0b}}}

  # Alice commits to an attack. Bob holds back, and so loses.
  - {type: send_message, program: 1, account: alice, payload: {CommitMove: {commitment: 0x4f6e20c09d39df4bf019a411ba8546c98638a697d322c2fc633e7eb10e1d86f1}}}
  - {type: advance, blocks: 10}
  - {type: read_state, program: 1, function: winners, args: [$account alice], expect: [$account alice]}
