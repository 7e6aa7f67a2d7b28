# A rewarded single game through a delegate key, and a tournament that finishes by itself.
#   dist/gearkit run examples/vara-man.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie, key: //Dave}

programs:
  - id: 1
    name: game
    path_to_wasm: ../dist/vara_man.opt.wasm
    path_to_meta: ../dist/vara_man.meta.txt
    payload:
      config:
        one_point_in_value: 0.1 VARA
        points_per_gold_coin_easy: 5
        points_per_silver_coin_easy: 1
        points_per_gold_coin_medium: 8
        points_per_silver_coin_medium: 2
        points_per_gold_coin_hard: 10
        points_per_silver_coin_hard: 3
        gas_for_finish_tournament: 40000000000
        time_for_single_round: 30000
  - id: 2
    name: dns
    path_to_wasm: ../dist/dns.opt.wasm
    path_to_meta: ../dist/dns.meta.txt

invariants:
  - name: it holds the pool and the bids
    at_least:
      - balance: {program: 1}
      - sum: [1 VARA, {program: 1, path: pool}, {program: 1, path: bids}]

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {RegisterName: {dns: $program 2, name: vara-man}}}
  - {type: send_message, program: 1, account: alice, payload: FundPool, value: 500 VARA}
  - {type: send_message, program: 1, account: alice, payload: {ChangeStatus: StartedWithNativeToken}}

  # Bob signs once. The key then plays, and Bob gets the prize.
  - {type: send_message, program: 1, account: bob, payload: {CreateSession: {key: $account key, duration: 600000, allowed_actions: [FinishSingleGame]}}}
  - type: send_message
    program: 1
    account: key
    payload: {ForAccount: {account: $account bob, action: {FinishSingleGame: {gold_coins: 2, silver_coins: 40, level: Easy}}}}
    expect: {Ok: {SingleGameFinished: {prize: 5 VARA}}}

  - type: send_message
    program: 1
    account: bob
    payload: {CreateNewTournament: {tournament_name: Cup, name: Bob, level: Hard, duration_ms: 60000}}
    value: 10 VARA

  # Carol names the tournament that she means. For any other, her bid comes back.
  - {type: send_message, program: 1, account: carol, payload: {RegisterOnTerms: {admin_id: $account bob, name: Carol, level: Easy, duration_ms: 60000}}, value: 10 VARA, expect_error: TermsChanged}
  - {type: send_message, program: 1, account: carol, payload: {RegisterOnTerms: {admin_id: $account bob, name: Carol, level: Hard, duration_ms: 60000}}, value: 10 VARA}
  - {type: send_message, program: 1, account: bob, payload: StartTournament}
  - {type: advance, blocks: 5}
  - {type: send_message, program: 1, account: carol, payload: {RecordTournamentResult: {time: 14000, gold_coins: 1, silver_coins: 30}}}

  # Bob is losing, and it is too late to cancel. A delayed message pays Carol.
  - {type: send_message, program: 1, account: bob, payload: CancelTournament, expect_error: WrongStage}
  - {type: advance, blocks: 15}
  - {type: read_state, program: 1, function: tournament_of, args: [$account bob], expect: {stage: {Finished: [$account carol]}}}
