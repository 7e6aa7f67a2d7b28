# version-1.json is the record of this file, cut off in its last step.
accounts: {alice: //Alice, bob: //Bob}
prefunded_account: alice
fund_accounts: {bob: 5 VARA}
codes: [{id: 1, path_to_wasm: asker.wasm}]
programs: [{id: 1, code: 1}, {id: 2, path_to_wasm: asker.wasm}]
transactions:
  - {type: upload_code, code: 1, account: alice}
  - {type: create_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: snapshot, name: start}
  - {type: revert, name: start}
  - {type: send_message, program: 1, account: alice, payload: $now, same_block: true}
  - {type: send_message, program: 1, account: alice, value: 2 VARA, expect_events: {at_most: 1}}
  - {type: send_reply, program: 1, account: alice, payload: yes}
  - {type: claim_value, program: 1, account: alice}
  - {type: read_state, program: 1, expect: fine}
  - {type: advance, blocks: 2}
  - {type: balance, program: 1, save: held}
  - {type: transfer, account: bob, to: alice, value: $result held}
