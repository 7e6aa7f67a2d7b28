# An oracle whose manager is a randomness oracle, which here still believes Alice.
#   dist/gearkit run examples/oracle.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: source
    path_to_wasm: ../dist/randomness_oracle.opt.wasm
    path_to_meta: ../dist/randomness_oracle.meta.txt
    payload: {manager: $account alice}
  - id: 2
    name: oracle
    path_to_wasm: ../dist/oracle.opt.wasm
    path_to_meta: ../dist/oracle.meta.txt
    payload: {owner: $account alice, manager: $program 1}

invariants:
  - name: it keeps no value
    equal:
      - balance: {program: 2}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: send_message, program: 2, account: bob, payload: {RequestValueFrom: $program 1}, expect_error: NoValue}

  - {type: send_message, program: 1, account: alice, payload: {SetRandomValue: {round: 1, value: {randomness: [42, 7], signature: "", prev_signature: ""}}}}
  - {type: send_message, program: 2, account: bob, payload: {RequestValueFrom: $program 1}, expect: {Ok: {NewValue: {value: 42}}}}

  # Only the owner chooses the manager.
  - {type: send_message, program: 2, account: bob, payload: {ChangeManager: $account bob}, expect_error: NotOwner}

  # The owner's role passes in two steps, so a mistyped address cannot get it.
  - {type: send_message, program: 2, account: alice, payload: {Handover: {Offer: $account bob}}}
  - {type: send_message, program: 2, account: bob, payload: {Handover: Accept}}
  - {type: read_state, program: 2, function: owner, expect: $account bob}
