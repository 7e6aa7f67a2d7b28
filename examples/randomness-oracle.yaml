# Verify a real beacon of drand's quicknet on chain.
#   dist/gearkit run examples/randomness-oracle.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: oracle
    path_to_wasm: ../dist/randomness_oracle.opt.wasm
    path_to_meta: ../dist/randomness_oracle.meta.txt
    payload: {manager: $account alice}

invariants:
  - name: no round is later than the last
    at_least:
      - {program: 1, path: last_round}
      - {program: 1, path: values.*.0}
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}

  # From here on nobody is believed, and anyone may submit.
  - type: send_message
    program: 1
    account: alice
    payload:
      SetDrandChain:
        public_key: 0x83cf0f2896adee7eb8b5f01fcad3912212c437e0073e911fb90022d3e760183c8c4b450b6a0a6c3ac6a5776a2d1064510d1fec758c921cc22b0e17e63aaf4bcb5ed66304de9cf809bd274ca73bab4af5a6e9c76a4bc09e76eae8991ef5ece45a
        genesis_time: 1692803367
        period: 3
  - {type: send_message, program: 1, account: bob, payload: {WaitForRound: {round: 1000, blocks: 0}}, expect: {Ok: RoundWanted}}

  # The signature is of round 1000, and passes for no other.
  - type: send_message
    program: 1
    account: bob
    payload:
      SetRandomValue:
        round: 999
        value:
          randomness: [0xfe290beca10872ef2fb164d2aa4442de, 0x4566183ec51c56ff3cd603d930e54fdd]
          signature: b44679b9a59af2ec876b1a6b1ad52ea9b1615fc3982b19576350f93447cb1125e342b73a8dd2bacbe47e4b6b63ed5e39
          prev_signature: ""
    expect_error: InvalidBeacon
  - type: send_message
    program: 1
    account: bob
    payload:
      SetRandomValue:
        round: 1000
        value:
          randomness: [0xfe290beca10872ef2fb164d2aa4442de, 0x4566183ec51c56ff3cd603d930e54fdd]
          signature: b44679b9a59af2ec876b1a6b1ad52ea9b1615fc3982b19576350f93447cb1125e342b73a8dd2bacbe47e4b6b63ed5e39
          prev_signature: ""
  - {type: send_message, program: 1, account: bob, payload: {GetRandomValue: {round: 1000}}}
  - {type: read_state, program: 1, function: last_round, expect: 1000}
