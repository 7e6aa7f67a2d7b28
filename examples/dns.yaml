# Name a program, share the name, and point it at another.
#   dist/gearkit run examples/dns.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: dns
    path_to_wasm: ../dist/dns.opt.wasm
    path_to_meta: ../dist/dns.meta.txt
  - id: 2
    name: old-game
    path_to_wasm: ../dist/syndote.opt.wasm
    path_to_meta: ../dist/syndote.meta.txt
  - id: 3
    name: new-game
    path_to_wasm: ../dist/syndote.opt.wasm
    path_to_meta: ../dist/syndote.meta.txt

invariants:
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA
  - name: each name has an admin
    at_least:
      - count: {program: 1, path: records.*.admins.*}
      - count: {program: 1, path: records}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: upload_program, program: 3, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {AddNewProgram: {name: syndote, program_id: $program 2}}}
  - {type: send_message, program: 1, account: bob, payload: {AddNewProgram: {name: syndote, program_id: $program 3}}, expect_error: NameTaken}

  # Only a name's admins change it.
  - {type: send_message, program: 1, account: alice, payload: {AddAdmin: {name: syndote, admin: $account bob}}}
  - {type: send_message, program: 1, account: bob, payload: {ChangeProgramId: {name: syndote, program_id: $program 3}}}
  - {type: read_state, program: 1, function: resolve, args: [syndote], expect: $program 3}

  # Alice's place passes to Carol when Carol accepts it.
  - {type: send_message, program: 1, account: alice, payload: {NameHandover: {name: syndote, step: {Offer: $account carol}}}}
  - {type: send_message, program: 1, account: carol, payload: {NameHandover: {name: syndote, step: Accept}}}
  - {type: read_state, program: 1, function: names_managed_by, args: [$account carol], expect: [syndote]}
