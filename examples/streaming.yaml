# Schedule a stream, and subscribe to its broadcaster.
#   dist/gearkit run examples/streaming.yaml
accounts: {alice: //Alice, bob: //Bob}

programs:
  - id: 1
    name: streaming
    path_to_wasm: ../dist/streaming.opt.wasm
    path_to_meta: ../dist/streaming.meta.txt

invariants:
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, payload: {EditProfile: {name: Alice, surname: null, img_link: null}}}
  - type: send_message
    program: 1
    account: alice
    payload:
      NewStream: {title: Writing a contract, description: null, start_time: 4102444800000, end_time: 4102448400000, img_link: ""}
    expect: {StreamIsScheduled: {id: "1"}}

  # A viewer needs a profile too.
  - {type: send_message, program: 1, account: bob, payload: {Subscribe: {account_id: $account alice}}, expect_error: NotRegistered}
  - {type: send_message, program: 1, account: bob, payload: {EditProfile: {name: Bob, surname: null, img_link: null}}}
  - {type: send_message, program: 1, account: bob, payload: {Subscribe: {account_id: $account alice}}}

  # This is what the signaling server asks before it lets Bob watch.
  - {type: read_state, program: 1, query: {IsSubscribed: {subscriber: $account bob, account_id: $account alice}}, expect: {IsSubscribed: true}}
  - {type: read_state, program: 1, function: upcoming}
