# Mint, pay once however often the payment is sent, and read the result two ways.
#   dist/gearkit run examples/fungible-token.yaml
accounts:
  alice: //Alice
  bob: //Bob

programs:
  - id: 1
    name: token
    path_to_wasm: ../dist/fungible_token.opt.wasm
    path_to_meta: ../dist/fungible_token.meta.txt
    payload: {name: Gold, symbol: GLD, decimals: 12}

invariants:
  - name: supply adds up
    equal:
      - {program: 1, path: total_supply}
      - sum: [{program: 1, path: balances.*.1}]
  - name: it keeps no value
    equal:
      - balance: {program: 1}
      - 1 VARA

transactions:
  # Whoever uploads the token is its admin, minter and burner.
  - {type: upload_program, program: 1, account: alice}

  - type: send_message
    program: 1
    account: alice
    payload:
      Mint: {tx_id: null, to: $account alice, amount: 1000}

  # A transaction id makes the transfer safe to send again.
  - type: send_message
    program: 1
    account: alice
    payload: &payment
      Transfer: {tx_id: 1, from: $account alice, to: $account bob, amount: 250}
    expect: {Ok: {Transferred: {amount: 250}}}

  # The token knows this very call, says that it is done, and moves nothing.
  - type: send_message
    program: 1
    account: alice
    payload: *payment
    expect_error: TxAlreadyExists

  # Bob was paid once. A state query says so…
  - type: read_state
    program: 1
    query: {BalanceOf: $account bob}
    expect: {BalanceOf: 250}

  # …and so does a metawasm function, from the .meta.wasm beside the meta.txt.
  - type: read_state
    program: 1
    function: balance_of
    args: [$account bob]
    expect: 250

  # Lowering an allowance names the one that it replaces, so Bob cannot spend both.
  - {type: send_message, program: 1, account: alice, payload: {Approve: {tx_id: null, to: $account bob, amount: 100}}}
  - {type: send_message, program: 1, account: bob, payload: {Transfer: {tx_id: null, from: $account alice, to: $account bob, amount: 60}}}
  - type: send_message
    program: 1
    account: alice
    payload:
      ReplaceAllowance: {tx_id: null, to: $account bob, current: 100, amount: 50}
    expect_error: TermsChanged

  # Alice keeps her roles until Bob accepts them.
  - {type: send_message, program: 1, account: alice, payload: {Handover: {Offer: $account bob}}}
  - {type: send_message, program: 1, account: bob, payload: {Handover: Accept}}
  - {type: read_state, program: 1, function: roles, expect: {admins: [$account bob]}}
