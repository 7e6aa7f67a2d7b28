# Reserve enough gas for a game. Run it again if the game asks for more.
#   dist/gearkit run examples/syndote/reserve-gas.yaml -a program_id=0x…
wsAddress: ws://127.0.0.1:9944
accounts: {alice: //Alice}

programs:
  - id: 1
    name: master
    address: $cli program_id
    path_to_meta: ../../dist/syndote.meta.txt

transactions:
  - {type: send_message, program: 1, account: alice, payload: ReserveGas}
  - {type: send_message, program: 1, account: alice, payload: ReserveGas}
  - {type: send_message, program: 1, account: alice, payload: ReserveGas}
