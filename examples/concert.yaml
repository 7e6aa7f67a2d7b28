# Sell two tickets, pass one on, and see each become one NFT.
#   dist/gearkit run examples/concert.yaml
accounts: {alice: //Alice, bob: //Bob, carol: //Charlie}

programs:
  - id: 1
    name: tickets
    path_to_wasm: ../dist/multi_token.opt.wasm
    path_to_meta: ../dist/multi_token.meta.txt
    payload: {name: Tickets, symbol: TIX, decimals: 0}
  - id: 2
    name: concert
    path_to_wasm: ../dist/concert.opt.wasm
    path_to_meta: ../dist/concert.meta.txt
    payload: {owner_id: $account alice, mtk_contract: $program 1}

invariants:
  - name: supplies add up
    equal:
      - sum: [{program: 1, path: total_supply.*.1}]
      - sum: [{program: 1, path: balances.*.2}]
  - name: it sells no more tickets than it has
    at_least:
      - {program: 2, path: concert.number_of_tickets}
      - {program: 2, path: concert.tickets_left}

transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}

  # The concert program mints the tickets, and later burns them.
  - {type: send_message, program: 1, account: alice, payload: {GrantMinterRole: {to: $program 2}}}
  - {type: send_message, program: 1, account: alice, payload: {GrantBurnerRole: {to: $program 2}}}
  - type: send_message
    program: 2
    account: alice
    payload:
      Create: {creator: $account alice, name: Quartet, description: Live, number_of_tickets: 100, date: 0, token_id: 1}

  # Bob names the concert and how many tickets he has bought so far, so a repeat buys no more.
  - type: send_message
    program: 2
    account: bob
    payload:
      BuyTicketsFor:
        concert_id: 0
        bought: 0
        metadata:
          - {title: Seat A1, description: null, media: null, reference: null}
          - {title: Seat A2, description: null, media: null, reference: null}
  - type: send_message
    program: 1
    account: bob
    payload: {TransferFrom: {from: $account bob, to: $account carol, id: 1, amount: 1}}

  # Hold converts the ticket that bob still has. Carol redeems the one that he gave her.
  - {type: send_message, program: 2, account: alice, payload: {HoldConcert: {concert_id: 0}}, expect: {Ok: Hold}}
  - {type: send_message, program: 2, account: carol, payload: {Redeem: {concert_id: 0}}}
  - {type: read_state, program: 1, function: supply_of, args: [1], expect: 0}
