# One round of the guessing game. A script cannot wait for drand, so this uses a made-up chain that
# starts in 2100 and whose first beacon is below. `gearkit guess` plays with a real one.
#   dist/gearkit run examples/guessing-game.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: oracle
    path_to_wasm: ../dist/randomness_oracle.opt.wasm
    path_to_meta: ../dist/randomness_oracle.meta.txt
    payload: {manager: $account alice}
  - id: 2
    name: nft
    path_to_wasm: ../dist/nft.opt.wasm
    path_to_meta: ../dist/nft.meta.txt
    payload: {collection: {name: Prizes, description: ""}, config: {max_mint_count: null}}
  - id: 3
    name: game
    path_to_wasm: ../dist/guessing_game.opt.wasm
    path_to_meta: ../dist/guessing_game.meta.txt
    payload: {oracle: $program 1, nft: $program 2}

invariants:
  - name: each token has one owner
    equal:
      - count: {program: 2, path: owner_by_id}
      - count: {program: 2, path: tokens_for_owner.*.1.*}
      - count: {program: 2, path: token_metadata_by_id}
  - name: it keeps no value
    equal:
      - balance: {program: 3}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}
  - {type: send_message, program: 2, account: alice, payload: {GrantMinterRole: {to: $program 3}}}
  - type: send_message
    program: 1
    account: alice
    payload:
      SetDrandChain:
        public_key: 0x915375db81493926c1a14d5564d200ec53890beb1ec2b74b6dc48a3b830a7a8e460d340ce14d8d4e02631ef13a3c957d0d4e6c386e64469a8cf882f583c08e4145d832d1d439a02fcd5e3cfdd440f345c6641204a3f6464e1c394b2f9479723d
        genesis_time: 4102444800
        period: 3

  - {type: send_message, program: 3, account: alice, payload: {StartGame: {prize: {name: Trophy, description: "", media: "", reference: ""}, duration: 600000}}}
  - {type: send_message, program: 3, account: bob, payload: {GuessIn: {game: 1, number: 3}}}
  - {type: send_message, program: 3, account: carol, payload: {GuessIn: {game: 1, number: 7}}}

  # Closing fixes a round that is not out yet, so the game cannot end at once.
  - {type: send_message, program: 3, account: alice, payload: CloseGuessing, expect: {Ok: {RoundFixed: {drand_round: 1}}}}
  - {type: send_message, program: 3, account: alice, payload: EndGame, expect_error: BeaconMissing}

  # This is a feeder's job, and anyone may do it.
  - type: send_message
    program: 1
    account: carol
    payload:
      SetRandomValue:
        round: 1
        value:
          randomness: [77153389261388239311106092382696833595, 310570226075535819470721013194006292536]
          signature: a2272d375de98bd5185f699fdaa3e54f448a911945871046e6b941b6036d43f96094f6e2b44d939caf8fbc5c7f61a228
          prev_signature: ""
  - {type: send_message, program: 3, account: alice, payload: EndGame, expect: {Ok: GameEnded}}
  - {type: read_state, program: 3, function: winner}
